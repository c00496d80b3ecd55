import { useState } from 'preact/hooks';
import { listLabels, listRelationshipTypes } from '../api/database.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { number } from '../parts/words.js';
import { useLoad } from '../state/useLoad.js';
import { LinkForm } from './LinkForm.js';
import type { AddingProps } from './newGraph.js';

export function LinkDialog(props: AddingProps) {
  const { value: labels, error, loading, reload } = useLoad('labels', listLabels);
  // Each type is sampled, which with hundreds takes a while. The user can pick a label meanwhile.
  const types = useLoad('types', listRelationshipTypes);
  const [name, setName] = useState('');
  const label = labels?.find((label) => label.name === name);
  const canBeKeyed = label !== undefined && label.properties.length > 0;
  return (
    <Dialog title="Link Neo4j data" wide onClose={props.onClose}>
      <p class="hint">Search nodes that are already in the database. Nothing is copied.</p>
      <Failure error={error} retry={reload} />
      {loading && <p role="status">Reading the labels…</p>}
      {labels?.length === 0 && (
        <p>The database holds no labelled nodes. Load some with Cypher, or upload a file instead.</p>
      )}
      {labels && labels.length > 0 && (
        <fieldset>
          <legend>Which nodes are the vertices?</legend>
          <div class="pills">
            {labels.map((option) => (
              <label key={option.name}>
                <input type="radio" name="label" checked={option === label} onChange={() => setName(option.name)} />
                {option.name} <small>{number(option.nodeCount)}</small>
              </label>
            ))}
          </div>
        </fieldset>
      )}
      {label && !canBeKeyed && (
        <p>These nodes have no property that could be their key. Give them one with Cypher, or pick another label.</p>
      )}
      {canBeKeyed && types.loading && <p role="status">Looking for the ways between them…</p>}
      {canBeKeyed && <Failure error={types.error} retry={types.reload} />}
      {canBeKeyed && labels && types.value && (
        <LinkForm key={name} {...props} label={label} labels={labels} relationshipTypes={types.value} />
      )}
    </Dialog>
  );
}
