import { useState } from 'preact/hooks';
import { checkUpload, isUnderWay, type Job, startImport } from '../api/jobs.js';
import { Dialog } from '../parts/Dialog.js';
import { Failure } from '../parts/Failure.js';
import { JobProgress, useJob } from '../parts/JobProgress.js';
import { useAction } from '../state/useAction.js';
import { useLoad } from '../state/useLoad.js';
import { type AddingProps, freeName } from './newGraph.js';
import { type Options, ReadOptions, suggestedOptions } from './ReadOptions.js';
import { Report } from './Report.js';

/** Larger files are not sent twice just to be checked. */
const MOST_BYTES_CHECKED = 20 * 2 ** 20;

export function UploadDialog({ taken: takenNow, onAdded, onClose }: AddingProps) {
  // As of opening, or the graph that is imported here would find its own name taken.
  const [taken] = useState(takenNow);
  const [{ files, attributes, choices }, setChosen] = useState<{ files: File[]; attributes?: File; choices: number }>({
    files: [],
    choices: 0,
  });
  const [typedName, setTypedName] = useState<string>();
  const [replace, setReplace] = useState(false);
  const [options, setOptions] = useState<Options>({});
  const [jobId, setJobId] = useState<string>();
  const job = useJob(jobId);
  const sending = useAction();

  const graph = typedName ?? (files[0] ? freeName(files[0].name.replace(/(.)\..*/, '$1'), taken) : '');
  const isTaken = taken.includes(graph);
  const bytes = files.reduce((sum, { size }) => sum + size, attributes?.size ?? 0);
  const check = useLoad(files.length > 0 && bytes <= MOST_BYTES_CHECKED ? [choices, options] : null, (signal) =>
    checkUpload({ graph, files, attributes, options }, signal),
  );
  const error = sending.error ?? job.error ?? failureOf(job.value) ?? check.error;
  const isImporting = job.value ? isUnderWay(job.value) : job.loading;

  function forgetAttempt() {
    setJobId(undefined);
    sending.forget();
  }
  function choose(chosen: { files?: File[]; attributes?: File }) {
    forgetAttempt();
    setChosen({ files, attributes, choices: choices + 1, ...chosen });
  }
  function changeOptions(changed: Options) {
    forgetAttempt();
    setOptions(changed);
  }
  function onSubmit(event: SubmitEvent) {
    event.preventDefault();
    const all = isTaken && replace ? { ...options, replace: 'true' } : options;
    void sending.run(async () => setJobId(await startImport({ graph, files, attributes, options: all })));
  }

  if (job.value?.status === 'SUCCEEDED') {
    return (
      <Dialog key="imported" title={`Imported ${graph}`} onClose={() => onAdded(graph)}>
        <Report text={job.value.report ?? ''} />
        <footer>
          <button type="button" class="primary" onClick={() => onAdded(graph)}>
            Explore it
          </button>
        </footer>
      </Dialog>
    );
  }
  return (
    <Dialog title="Upload files" wide onClose={onClose}>
      <form class="beside" onSubmit={onSubmit}>
        <fieldset class="stack" disabled={sending.busy || isImporting}>
          <label class="field">
            Edges
            <input
              type="file"
              multiple
              required
              onChange={({ currentTarget }) => choose({ files: [...(currentTarget.files ?? [])] })}
            />
            <small>
              A table with source, target and layer, or one file for each layer. GraphML, Cytoscape JSON and .mpx work
              too.
            </small>
          </label>
          <label class="field">
            Vertices (optional)
            <input type="file" onChange={({ currentTarget }) => choose({ attributes: currentTarget.files?.[0] })} />
            <small>A table with a key, a name, and attributes to compare.</small>
          </label>
          <label class="field">
            Graph name
            <input required value={graph} onInput={({ currentTarget }) => setTypedName(currentTarget.value)} />
          </label>
          {isTaken && (
            <label class="inline warning">
              <input type="checkbox" checked={replace} onChange={() => setReplace(!replace)} />
              That name is taken. Replace the graph, and delete its data.
            </label>
          )}
          <ReadOptions options={options} onChange={changeOptions} message={error?.message ?? ''} />
        </fieldset>
        <section class="preview stack" aria-label="Preview" aria-live="polite" aria-busy={check.loading}>
          <h3>How the files are understood {check.loading && <span class="hint">reading…</span>}</h3>
          {files.length === 0 && (
            <p class="hint">Choose a file to see that here. Nothing is stored until you import.</p>
          )}
          {bytes > MOST_BYTES_CHECKED && <p class="hint">Files this large are read once, as they are imported.</p>}
          <Failure error={error} retry={error === check.error ? check.reload : undefined}>
            {suggestedOptions(error?.message ?? '').map(([name, value]) => (
              <button key={name + value} type="button" onClick={() => changeOptions({ ...options, [name]: value })}>
                <code>
                  --{name} {value !== 'true' && value}
                </code>
              </button>
            ))}
          </Failure>
          {check.latest && <Report text={check.latest} />}
        </section>
        <footer>
          {jobId && isImporting && <JobProgress id={jobId} job={job.value} label="Importing" />}
          <button
            type="submit"
            class="primary"
            disabled={files.length === 0 || (isTaken && !replace) || sending.busy || isImporting}
          >
            {sending.busy ? 'Uploading…' : 'Import'}
          </button>
        </footer>
      </form>
    </Dialog>
  );
}

function failureOf(job: Job | undefined): Error | undefined {
  if (job?.status === 'CANCELLED') return new Error('The import was cancelled.');
  return job?.status === 'FAILED' ? new Error(job.error ?? 'The import failed.') : undefined;
}
