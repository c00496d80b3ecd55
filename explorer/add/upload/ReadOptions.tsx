import { READ_OPTIONS } from '../../../src/formats/readOptions.js';
import type { Options } from '../../api/upload.js';
import { SettledInput } from '../../parts/SettledInput.js';

const OFFERED = READ_OPTIONS.filter(({ name }) => name !== 'max-bytes');

const OF_VERTEX_TABLES = ['key-column', 'name-column', 'attribute-columns', 'decimal'];
/** The preview's table sets these. */
const IN_THE_TABLE = ['columns', 'header'];

export function withoutVertexOptions(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => !OF_VERTEX_TABLES.includes(name)));
}

/** Messages quote a value that comes from the file, and write any other as it is. */
const SUGGESTED =
  /--([a-z-]+)(?: ("(?:[^"\\]|\\.)*"|[a-z-]+(?:,[a-z-]+)+|(?:yes|no|point|comma)\b|(?<=--format )[a-z]+))?/g;

/** The flags that a message names with a value, or as a switch: each can be given with one click. */
export function suggestedOptions(message: string): [name: string, value: string][] {
  return [...message.matchAll(SUGGESTED)].flatMap(([, name, value]): [string, string][] => {
    const option = OFFERED.find((option) => option.name === name);
    if (!option || (option.value && !value)) return [];
    return [[name, option.value ? value.replace(/^"|"$|\\(.)/g, '$1') : 'true']];
  });
}

interface Props {
  options: Options;
  onChange: (options: Options) => void;
  /** The last failure. Options that it names are brought to the front. */
  message: string;
  /** The headings of the table in the preview, if there is one. */
  columns: string[];
}

/** The command line's flags for reading files, under the names that the server's messages call them. */
export function ReadOptions({ options, onChange, message, columns }: Props) {
  const set = (name: string, value: string) =>
    onChange(Object.fromEntries(Object.entries({ ...options, [name]: value }).filter(([, value]) => value !== '')));
  const named: string[] = message.match(/(?<=--)[a-z-]+/g) ?? [];
  const isInFront = (name: string) =>
    (named.includes(name) || name in options) && !(columns.length > 0 && IN_THE_TABLE.includes(name));

  const fields = (inFront: boolean) => (
    <div class="fields">
      {OFFERED.filter(({ name }) => isInFront(name) === inFront).map(({ name, value, help }) => (
        <label key={name} for={`read-${name}`} class={value ? 'field' : 'inline'} title={help}>
          <code>--{name}</code>
          {value ? (
            <SettledInput
              id={`read-${name}`}
              placeholder={value}
              list={/^((source|target|layer|weight)-column|split-by)$/.test(name) ? 'read-headings' : undefined}
              value={options[name] ?? ''}
              onSettle={(text) => set(name, text)}
            />
          ) : (
            <input
              id={`read-${name}`}
              type="checkbox"
              checked={name in options}
              onChange={({ currentTarget }) => set(name, currentTarget.checked ? 'true' : '')}
            />
          )}
        </label>
      ))}
    </div>
  );
  return (
    <>
      {fields(true)}
      <details>
        <summary>More ways to read the files</summary>
        {fields(false)}
      </details>
      <datalist id="read-headings">
        {columns.map((name, i) => (
          <option key={i} value={name} />
        ))}
      </datalist>
    </>
  );
}
