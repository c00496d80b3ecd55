import type { Options, Table } from '../../api/upload.js';
import { Tick } from '../../parts/fields.js';

/** The roles of `--columns`. */
const ROLES = new Map(
  Object.entries({
    skip: 'Not read',
    source: 'Source',
    target: 'Target',
    layer: 'Layer',
    weight: 'Weight',
    time: 'Time',
    'target-layer': 'Target’s layer',
  }),
);
/** These name a column for a role, which `--columns` then does for all. */
const OVERRULED = ['source-column', 'target-column', 'layer-column', 'layer-columns', 'weight-column'];

const givenRoles = (options: Options) => options.columns?.split(',');

/** Why the user's choice of columns cannot be read yet. */
export function columnFault(options: Options): string | undefined {
  const roles = givenRoles(options);
  if (!roles?.every((role) => ROLES.has(role))) return undefined;
  const words = (role: string) => ROLES.get(role)?.toLowerCase();
  const twice = roles.find((role, i) => role !== 'skip' && roles.indexOf(role) < i);
  if (twice) return `Only one column can be the ${words(twice)}.`;
  const needed = ['source', 'target', ...(roles.includes('target-layer') ? ['layer'] : [])];
  const missing = needed.filter((role) => !roles.includes(role)).map(words);
  return missing.length > 0 ? `Choose a column for the ${missing.join(', and one for the ')}.` : undefined;
}

interface Props {
  table: Table;
  options: Options;
  onChange: (options: Options) => void;
}

/** A table's first rows, under what each column is read as. */
export function ColumnTable({ table, options, onChange }: Props) {
  const { rows } = table;
  const hasHeader = options.header ? /^(yes|true|1)$/i.test(options.header) : (table.hasHeader ?? true);
  const columns = Array.from({ length: Math.max(...rows.map((cells) => cells.length)) }, (_, i) => i);
  const read = givenRoles(options) ?? table.roles.map((role) => (role === 'not read' ? 'skip' : role));
  const roles = columns.map((i) => read[i] ?? 'skip');
  const nameOf = (i: number) => (hasHeader && rows[0][i]) || `Column ${i + 1}`;

  function assign(column: number, role: string) {
    const kept = Object.entries(options).filter(([name]) => !OVERRULED.includes(name));
    onChange({
      ...Object.fromEntries(kept),
      columns: roles
        .with(column, role)
        .map((role) => (ROLES.has(role) ? role : 'skip'))
        .join(),
      header: hasHeader ? 'yes' : 'no',
    });
  }

  return (
    <>
      <div class="columns">
        <table aria-label={`The first rows of ${table.name}`}>
          <thead>
            <tr>
              {columns.map((i) => (
                <th key={i} scope="col" data-role={roles[i]}>
                  <select
                    aria-label={`${nameOf(i)} is`}
                    value={roles[i]}
                    onChange={({ currentTarget }) => assign(i, currentTarget.value)}
                  >
                    {[...ROLES, ...(ROLES.has(roles[i]) ? [] : [[roles[i], roles[i]]])].map(([role, words]) => (
                      <option key={role} value={role}>
                        {words}
                      </option>
                    ))}
                  </select>
                  {hasHeader && <div>{rows[0][i]}</div>}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(hasHeader ? 1 : 0, hasHeader ? 6 : 5).map((cells, row) => (
              <tr key={row}>
                {columns.map((i) => (
                  <td key={i} data-role={roles[i]}>
                    {cells[i]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <Tick
        label="The first row is a header"
        value={hasHeader}
        onChange={(on) => onChange({ ...options, header: on ? 'yes' : 'no' })}
      />
    </>
  );
}
