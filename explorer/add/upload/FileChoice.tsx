import type { Ref } from 'preact';
import { useId } from 'preact/hooks';
import { byteSize, counted } from '../../parts/words.js';

interface Props {
  label: string;
  hint: string;
  files: File[];
  multiple?: boolean;
  input: Ref<HTMLInputElement>;
  onChange: (files: File[]) => void;
}

const MOST_NAMED = 3;

/** The browser's own input lies unseen over this, and takes clicks, keys and dropped files. */
export function FileChoice({ label, hint, files, multiple, input, onChange }: Props) {
  const id = useId();
  const names = files.length > MOST_NAMED ? counted(files.length, 'file') : files.map(({ name }) => name).join(', ');
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="file-choice" data-filled={files.length > 0}>
        <input
          id={id}
          ref={input}
          type="file"
          title=""
          multiple={multiple}
          aria-describedby={`${id}-chosen`}
          onChange={({ currentTarget }) => {
            const chosen = [...(currentTarget.files ?? [])];
            // Or choosing the same file again, after mending it, would be no change.
            currentTarget.value = '';
            if (chosen.length > 0) onChange(chosen);
          }}
        />
        <p id={`${id}-chosen`}>
          <strong>{names || `Choose or drop ${multiple ? 'files' : 'a file'}`}</strong>{' '}
          <small>{files.length > 0 ? byteSize(files.reduce((sum, { size }) => sum + size, 0)) : hint}</small>
        </p>
        {files.length > 0 && (
          <button type="button" class="quiet" aria-label={`Remove ${names}`} onClick={() => onChange([])}>
            ×
          </button>
        )}
      </div>
    </div>
  );
}
