import { useContext, useRef, useState } from 'preact/hooks';
import { ApiError } from '../../api/client.js';
import type { ListedGraph } from '../../api/graphs.js';
import type { Files, Upload } from '../../api/upload.js';
import { DeleteDialog } from '../../graphs/DeleteDialog.js';
import { Dialog } from '../../parts/Dialog.js';
import { Failure } from '../../parts/Failure.js';
import { Tick } from '../../parts/fields.js';
import type { Remedies } from '../../parts/remedies.js';
import { SessionContext, useRefusal } from '../../session/session.js';
import { freeGraphName, GraphName, graphCalled, useGraphName } from '../GraphName.js';
import { FileChoice } from './FileChoice.js';
import { FilePreview } from './FilePreview.js';
import { ReadOptions, withoutVertexOptions } from './ReadOptions.js';
import { usePreview } from './usePreview.js';

interface Props {
  graphs: ListedGraph[];
  /** An earlier attempt, to go on from. */
  draft?: Upload;
  onImport: (upload: Upload) => void;
  onDeleted: () => void;
  onClose: () => void;
}

/** No form, so that Enter in a field imports nothing. Only the button does, and only what the preview shows. */
export function UploadDialog({ graphs, draft, onImport, onDeleted, onClose }: Props) {
  const { viewer } = useContext(SessionContext);
  const refusal = useRefusal('STORE');
  const [chosen, setChosen] = useState<Files>(draft ?? { files: [], options: {} });
  const [typedName, setTypedName] = useState(draft?.graph);
  const [consent, setConsent] = useState<Pick<Upload, 'replaces' | 'force'>>({
    replaces: draft?.replaces,
    force: draft?.force,
  });
  const [deleting, setDeleting] = useState<ListedGraph>();
  const inputs = { files: useRef<HTMLInputElement>(null), attributes: useRef<HTMLInputElement>(null) };
  const { files, attributes, options } = chosen;
  const preview = usePreview(chosen);

  const typed = typedName ?? nameFor(files, graphs, viewer?.graphNames);
  const { name, taken, fault } = useGraphName(typed, graphs);
  const isReplacing = taken !== undefined && taken.id === consent.replaces;
  const isUnderstood = Boolean(preview.text) || (preview.waitsToBeAsked && !taken);
  const isReady = isUnderstood && !refusal && !fault && (!taken || isReplacing);

  // Options are about the files that they were chosen for, and consent is to one exchange of a graph for files.
  function choose(changed: Partial<Files>) {
    setChosen({ ...chosen, options: 'files' in changed ? {} : withoutVertexOptions(options), ...changed });
    setConsent({});
  }
  function rename(typed: string) {
    setTypedName(typed);
    setConsent({});
  }

  const changedFile = preview.error instanceof ApiError && preview.error.details.file;
  const vertexFile = files.find(({ name }) => preview.error?.message.startsWith(name));
  const remedies: Remedies = {
    chooseAgain: [
      'Choose it again',
      () => inputs[changedFile === attributes ? 'attributes' : 'files'].current?.click(),
    ],
    vertexFile: vertexFile && [
      'Use it for the vertices',
      () => choose({ files: files.filter((file) => file !== vertexFile), attributes: vertexFile }),
    ],
  };
  const setOptions = (options: Files['options']) => setChosen({ ...chosen, options });

  return (
    <>
      <Dialog title="Upload files" wide onClose={onClose}>
        <Failure error={refusal} />
        <div class="beside upload">
          <fieldset class="stack" disabled={Boolean(refusal)}>
            <FileChoice
              label="Edges"
              hint="A table of source, target and layer, or a file for each layer. GraphML, Excel and archives work too."
              multiple
              files={files}
              input={inputs.files}
              onChange={(files) => choose({ files })}
            />
            <FileChoice
              label="Vertices (optional)"
              hint="A table with a key, a name, and attributes to compare."
              files={attributes ? [attributes] : []}
              input={inputs.attributes}
              onChange={([attributes]) => choose({ attributes })}
            />
            <GraphName value={typed} fault={files.length > 0 || typedName ? fault : undefined} onChange={rename} />
            {taken?.origin === 'LINKED' && (
              <div class="warning stack">
                <p>
                  “{name}” is a linked graph, which an import cannot replace. Give another name, or delete it first.
                </p>
                <button type="button" onClick={() => setDeleting(taken)}>
                  Delete it…
                </button>
              </div>
            )}
            {taken?.origin === 'CREATED' && (
              <div class="warning stack">
                <Tick
                  label="That name is taken. Replace the graph, and delete its data and saved communities."
                  value={isReplacing}
                  onChange={(on) => setConsent({ ...consent, replaces: on ? taken.id : undefined })}
                />
                {isReplacing && !viewer?.graphNames && (
                  <Tick
                    label="Use force: also where other relationships, linked graphs or constraints depend on its nodes."
                    value={Boolean(consent.force)}
                    onChange={(force) => setConsent({ ...consent, force })}
                  />
                )}
              </div>
            )}
            <ReadOptions
              columns={preview.table?.rows[0] ?? []}
              options={options}
              onChange={setOptions}
              message={preview.error?.message ?? ''}
            />
          </fieldset>
          <FilePreview
            preview={preview}
            hasFiles={files.length > 0}
            options={options}
            remedies={remedies}
            onChange={setOptions}
          />
        </div>
        <footer>
          {isReplacing && preview.waitsToBeAsked && <p class="hint">Preview the files before they replace a graph.</p>}
          <button
            type="button"
            class={taken ? 'primary danger' : 'primary'}
            disabled={!isReady}
            onClick={() => onImport({ files, attributes, options, graph: name, ...(isReplacing && consent) })}
          >
            {taken ? `Replace “${name}”` : preview.waitsToBeAsked ? 'Import without a preview' : 'Import'}
          </button>
        </footer>
      </Dialog>
      {deleting && (
        <DeleteDialog
          graph={deleting}
          onClose={() => setDeleting(undefined)}
          onDeleted={() => {
            setDeleting(undefined);
            onDeleted();
          }}
        />
      )}
    </>
  );
}

/** After the first file, unless the token may make only other graphs. */
function nameFor([file]: File[], graphs: ListedGraph[], allowed: string[] | null | undefined): string {
  if (!file) return '';
  const wish = freeGraphName(file.name.replace(/(.)\..*/, '$1').trim(), graphs);
  return !allowed || allowed.includes(wish) ? wish : (allowed.find((name) => !graphCalled(name, graphs)) ?? wish);
}
