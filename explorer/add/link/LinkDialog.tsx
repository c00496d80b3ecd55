import { ApiError } from '../../api/client.js';
import { type GraphLinkInput, readCatalog, readDefinition } from '../../api/database.js';
import type { ListedGraph } from '../../api/graphs.js';
import { Dialog } from '../../parts/Dialog.js';
import { Failure } from '../../parts/Failure.js';
import { graphLabel } from '../../parts/words.js';
import { useRefusal } from '../../session/session.js';
import { useLoad } from '../../state/useLoad.js';
import { type Draft, draftOf, EMPTY_DRAFT } from './draft.js';
import { LinkForm } from './LinkForm.js';

interface Props {
  graphs: ListedGraph[];
  /** The graph whose link is changed, if it is not a new one. */
  linked?: ListedGraph;
  onLinked: (graph: string) => void;
  onClose: () => void;
}

export function LinkDialog({ onClose, ...props }: Props) {
  const { linked } = props;
  const refusal = useRefusal('LINK');
  const { value, error, loading, reload } = useLoad(refusal ? null : 'catalog', (signal) =>
    Promise.all([readCatalog(signal), linked ? readDraft(linked.name, signal) : EMPTY_DRAFT]),
  );
  const [catalog, start] = value ?? [];
  const isEmpty = catalog?.labels.length === 0 && !linked;
  return (
    <Dialog
      title={linked ? `Change the link of “${graphLabel(linked.name)}”` : 'Link Neo4j data'}
      wide
      onClose={onClose}
    >
      <p class="hint">
        {linked
          ? 'The graph answers as before until the change is made. Its saved communities stay.'
          : 'Search nodes that are already in the database. Nothing is copied.'}
      </p>
      <Failure error={refusal ?? error} retry={reload} />
      {loading && <p role="status">Reading the labels…</p>}
      {isEmpty && <p>The database holds no labelled nodes. Load some with Cypher, or upload a file instead.</p>}
      {catalog && start && !isEmpty && <LinkForm {...props} catalog={catalog} start={start} />}
    </Dialog>
  );
}

async function readDraft(graph: string, signal: AbortSignal): Promise<Draft> {
  const definition = await readDefinition(graph, signal);
  if (!definition) throw new ApiError('BAD_USER_INPUT', 'This is no longer a linked graph.');
  return draftOf(definition as GraphLinkInput);
}
