import { useState } from 'preact/hooks';
import { deleteGraph, type ListedGraph } from '../api/graphs.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { Tick } from '../parts/fields.js';
import { remediesIn } from '../parts/remedies.js';
import { graphLabel } from '../parts/words.js';
import { useAction } from '../state/useAction.js';
import { useLifetime } from '../state/useLifetime.js';

interface Props {
  graph: ListedGraph;
  onDeleted: () => void;
  onClose: () => void;
}

const WHAT_GOES: Record<ListedGraph['origin'], string> = {
  CREATED:
    'Its vertices and edges are removed from Neo4j, with its index and saved communities. This cannot be undone.',
  LINKED: 'Its definition, index and saved communities are removed. Your own nodes and relationships stay as they are.',
};

/** The focus starts on the harmless button, and force takes a tick of its own, so no key pressed twice deletes anything. */
export function DeleteDialog({ graph, onDeleted, onClose }: Props) {
  const deleting = useAction();
  const lifetime = useLifetime();
  const [force, setForce] = useState(false);
  const needsForce = force || remediesIn(deleting.error?.message ?? '').includes('force');
  function onDelete() {
    if (deleting.busy) return;
    void deleting.run(async () => {
      await deleteGraph(graph.name, force);
      if (!lifetime.aborted) onDeleted();
    });
  }
  return (
    <Dialog title={`Delete “${graphLabel(graph.name)}”?`} onClose={onClose}>
      <p>{WHAT_GOES[graph.origin]}</p>
      <Failure error={deleting.error} />
      {needsForce && (
        <div class="warning">
          <Tick
            label="Use force: remove the nodes with all their relationships, whatever depends on them."
            value={force}
            onChange={setForce}
          />
        </div>
      )}
      <footer>
        <button type="button" autofocus onClick={onClose}>
          {deleting.busy ? 'Continue in the background' : 'Keep it'}
        </button>
        <button type="button" class="primary danger" aria-disabled={deleting.busy} onClick={onDelete}>
          {deleting.busy ? 'Deleting…' : 'Delete'}
        </button>
      </footer>
    </Dialog>
  );
}
