import { ApiError } from '../../api/client.js';
import type { Options } from '../../api/upload.js';
import { Failure } from '../../parts/Failure.js';
import { Report } from '../../parts/Report.js';
import type { Remedies } from '../../parts/remedies.js';
import { byteSize } from '../../parts/words.js';
import { ColumnTable } from './ColumnTable.js';
import { suggestedOptions } from './ReadOptions.js';
import type { Preview } from './usePreview.js';

interface Props {
  preview: Preview;
  hasFiles: boolean;
  options: Options;
  remedies: Remedies;
  onChange: (options: Options) => void;
}

/** With the rows in view, the server's guesses at their columns would only mislead. */
const COLUMN_GUESSES = /Give --(columns|header) \S+( or --\1 \S+)*\./;

export function FilePreview({ preview, hasFiles, options, remedies, onChange }: Props) {
  const { table, unassigned, loading } = preview;
  const error =
    table && preview.error && COLUMN_GUESSES.test(preview.error.message)
      ? new ApiError(
          'BAD_USER_INPUT',
          preview.error.message.replace(COLUMN_GUESSES, 'Say above what each column holds.'),
        )
      : preview.error;
  return (
    <section class="preview stack" aria-label="Preview" aria-busy={loading}>
      <h3>How the files are understood {loading && <span class="hint">reading…</span>}</h3>
      {!hasFiles && <p class="hint">Choose a file to see that here. Nothing is stored until you import.</p>}
      {table && <ColumnTable table={table} options={options} onChange={onChange} />}
      {table && preview.edgeTableCount > 1 && (
        <p class="hint">These are rows of {table.name}. A choice of columns holds for every table of edges.</p>
      )}
      <div class="stack" aria-live="polite">
        {unassigned && <p class="warning">{unassigned}</p>}
        {preview.waitsToBeAsked && (
          <div class="row">
            <button type="button" onClick={preview.ask}>
              Preview
            </button>
            <small>This sends all {byteSize(preview.bytes)}, and the import sends them again.</small>
          </div>
        )}
        <Failure error={error} retry={preview.reload} remedies={remedies}>
          {suggestedOptions(error?.message ?? '').map(([name, value]) => (
            <button key={name + value} type="button" onClick={() => onChange({ ...options, [name]: value })}>
              <code>
                --{name} {value !== 'true' && value}
              </code>
            </button>
          ))}
        </Failure>
        {preview.text && <Report text={preview.text} />}
      </div>
    </section>
  );
}
