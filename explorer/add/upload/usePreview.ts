import { useState } from 'preact/hooks';
import { type Files, previewUpload, type UploadPreview } from '../../api/upload.js';
import { useLoad } from '../../state/useLoad.js';
import { columnFault } from './ColumnTable.js';

/** Larger files are sent for a preview only when the user asks. */
const MOST_BYTES_UNASKED = 20 * 2 ** 20;

const numbers = new WeakMap<File, number>();
let fileCount = 0;

/** Two choices of one file are two objects, and only the later can be read once it has changed. */
function numberOf(file: File): number {
  if (!numbers.has(file)) numbers.set(file, ++fileCount);
  return numbers.get(file) as number;
}

export type Preview = ReturnType<typeof usePreview>;

/** How the server understands exactly these files under exactly these options. */
export function usePreview(chosen: Files) {
  const { files, attributes, options } = chosen;
  const all = attributes ? [...files, attributes] : files;
  const bytes = all.reduce((sum, { size }) => sum + size, 0);
  const key = JSON.stringify([files.map(numberOf), attributes && numberOf(attributes), options]);
  const [asked, setAsked] = useState<string>();
  const unassigned = columnFault(options);
  const isComplete = files.length > 0 && !unassigned;
  const waitsToBeAsked = isComplete && bytes > MOST_BYTES_UNASKED && asked !== key;

  // The rows stay while the options change, as the controls for those stand above them.
  const [sample, setSample] = useState<{ of: File[]; preview: UploadPreview }>();
  const load = useLoad(
    isComplete && !waitsToBeAsked ? key : null,
    async (signal) => {
      const preview = await previewUpload(chosen, signal);
      if (preview.tables.length > 0 || !preview.fault) setSample({ of: files, preview });
      return preview;
    },
    { delayMs: 100 },
  );
  const { tables = [], fault } = sample?.of === files ? sample.preview : {};
  const edgeTables = tables.filter(({ hasHeader }) => hasHeader !== null);
  return {
    bytes,
    unassigned,
    waitsToBeAsked,
    ask: () => setAsked(key),
    loading: load.loading,
    reload: load.reload,
    error: load.error ?? (load.loading ? undefined : load.value?.fault),
    /** Only where the files can be imported. */
    text: load.loading ? undefined : load.value?.text,
    /** The one at fault, or else the first with edges. */
    table: tables.find(({ name }) => fault?.message.startsWith(name)) ?? edgeTables[0] ?? (fault && tables[0]),
    edgeTableCount: edgeTables.length,
  };
}
