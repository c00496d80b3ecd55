import { useState } from 'preact/hooks';
import { type Saved, saveCommunity } from '../api/saved.js';
import { listMembers } from '../api/search.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { Tick } from '../parts/fields.js';
import { counted } from '../parts/words.js';
import { useRefusal } from '../session/session.js';
import type { Picture } from '../state/picture.js';
import type { useAction } from '../state/useAction.js';
import type { View } from '../state/view.js';
import { answerName } from './describe.js';

interface Props {
  /** With its k and λ pinned. */
  view: View;
  picture: Picture;
  saved: Saved[];
  /** It outlasts the dialog. */
  saving: ReturnType<typeof useAction>;
  onSaved: () => void;
  /** The page is to search again. */
  onOutdated: () => void;
  onClose: () => void;
}

const LONGEST_NAME = 255;

export function SaveDialog({ view, picture, saved, saving, onSaved, onOutdated, onClose }: Props) {
  const [typed, setTyped] = useState(answerName(view, picture).slice(0, LONGEST_NAME).toWellFormed());
  /** The name that the user has agreed to replace. */
  const [replaced, setReplaced] = useState<string>();
  const refusal = useRefusal('STORE');
  const name = typed.trim();
  const isTaken = saved.some((other) => other.name === name);

  /** An id expires with any change of a link, so a later answer with the same members will do as well. */
  async function save(): Promise<void> {
    if (await saveCommunity(picture.found.id, name)) return onSaved();
    const { id, vertexKeys } = await listMembers(view);
    if (hasMembers(picture, vertexKeys) && (await saveCommunity(id, name))) return onSaved();
    onOutdated();
    throw new Error('The answer has just changed, so nothing was saved. Save again to keep the new one.');
  }
  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    void saving.run(save);
  }

  return (
    <Dialog title={picture.found.isGroup ? 'Save this group' : 'Save this community'} onClose={onClose}>
      <p class="hint">
        Neo4j keeps its {counted(picture.found.vertexCount, 'member')} and the search, for all who use this graph.
        Reopen it to see who has joined or left.
      </p>
      {refusal ? (
        <Failure error={refusal} />
      ) : (
        <form class="stack" onSubmit={onSubmit}>
          <label class="field">
            Name
            <input
              value={typed}
              maxLength={LONGEST_NAME}
              onFocus={({ currentTarget }) => currentTarget.select()}
              onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            />
          </label>
          {isTaken && (
            <Tick
              label="Replace what is saved under this name"
              value={replaced === name}
              onChange={(isAgreed) => setReplaced(isAgreed ? name : undefined)}
            />
          )}
          <footer>
            <Failure error={saving.error} />
            <button type="submit" class="primary" disabled={saving.busy || !name || (isTaken && replaced !== name)}>
              Save
            </button>
          </footer>
        </form>
      )}
    </Dialog>
  );
}

function hasMembers({ found, members }: Picture, keys: string[]): boolean {
  const given = new Set(keys);
  return given.size === found.vertexCount && members.every(({ key, absent }) => absent || given.has(key));
}
