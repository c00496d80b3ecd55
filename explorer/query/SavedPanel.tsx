import { useState } from 'preact/hooks';
import { type Saved, savedQuery, unsaveCommunity } from '../api/saved.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { counted } from '../parts/words.js';
import { useRefusal } from '../session/session.js';
import { savedView } from '../state/savedView.js';
import { useAction } from '../state/useAction.js';
import type { Load } from '../state/useLoad.js';
import type { Change, View } from '../state/view.js';

const FEW = 5;
const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function SavedPanel({ view, change, saved }: { view: View; change: Change; saved: Load<Saved[]> }) {
  const [isUnfolded, setUnfolded] = useState(false);
  const [doomed, setDoomed] = useState<string>();
  const opening = useAction();
  const refusal = useRefusal('STORE');
  const all = saved.value ?? [];
  if (all.length === 0 && !saved.error) return null;

  const open = (one: Saved) =>
    opening.run(async () => {
      change(savedView(view.graph, one, one.query.length > 0 ? one.query : await savedQuery(view.graph, one.name)));
    });
  function onDeleted() {
    if (view.saved === doomed) change({ saved: null });
    setDoomed(undefined);
    saved.reload();
  }
  return (
    <section aria-label="Saved">
      <h2>
        Saved <span>{all.length}</span>
      </h2>
      <ul class="saved">
        {all.slice(0, isUnfolded ? undefined : FEW).map((one) => (
          <li key={one.name}>
            <button type="button" title={one.name} aria-current={one.name === view.saved} onClick={() => open(one)}>
              <span class="name">{one.name}</span>
              <small>
                {counted(one.vertexCount ?? 0, 'member')} ·{' '}
                {one.savedAt ? WHEN.format(new Date(one.savedAt)) : 'its kind of search is not known'}
              </small>
            </button>
            {!refusal && (
              <button type="button" class="quiet" aria-label={`Delete ${one.name}`} onClick={() => setDoomed(one.name)}>
                ×
              </button>
            )}
          </li>
        ))}
      </ul>
      {all.length > FEW && (
        <button type="button" class="link" onClick={() => setUnfolded(!isUnfolded)}>
          {isUnfolded ? 'List fewer' : `List all ${all.length}`}
        </button>
      )}
      <Failure error={opening.error} />
      <Failure error={saved.error} retry={saved.reload} />
      {doomed !== undefined && (
        <DeleteDialog graph={view.graph} name={doomed} onDeleted={onDeleted} onClose={() => setDoomed(undefined)} />
      )}
    </section>
  );
}

function DeleteDialog(props: { graph: string; name: string; onDeleted: () => void; onClose: () => void }) {
  const { graph, name, onDeleted, onClose } = props;
  const deleting = useAction();
  return (
    <Dialog title={`Delete “${name}”?`} onClose={onClose}>
      <p>The record of its members goes for everyone, and cannot be brought back. The graph stays as it is.</p>
      <footer>
        <Failure error={deleting.error} />
        <button type="button" onClick={onClose}>
          Keep it
        </button>
        <button
          type="button"
          class="primary danger"
          disabled={deleting.busy}
          onClick={() => deleting.run(() => unsaveCommunity(graph, name).then(onDeleted))}
        >
          Delete
        </button>
      </footer>
    </Dialog>
  );
}
