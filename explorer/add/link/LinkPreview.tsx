import type { Preview } from '../../api/database.js';
import { fullestFirst, layerColours } from '../../drawing/colours.js';
import { Failure } from '../../parts/Failure.js';
import { Swatch } from '../../parts/Swatch.js';
import { counted, number, valueText } from '../../parts/words.js';
import type { Load } from '../../state/useLoad.js';
import { errorInFormWords, inFormWords } from './controls.js';

interface Props {
  preview: Load<Preview>;
  /** What the user has yet to do before there is one. */
  hint?: string;
}

/** What linking would give. Nothing is written. */
export function LinkPreview({ preview: { latest, error, loading, reload }, hint }: Props) {
  const colours = layerColours(latest?.layers ?? []);
  return (
    <section class="preview stack" aria-label="Preview" aria-live="polite" aria-busy={loading}>
      <h3>Preview {loading && <span class="hint">reading…</span>}</h3>
      {hint && <p class="hint">{hint}</p>}
      <Failure error={errorInFormWords(error)} retry={reload} />
      {latest && (
        <>
          <p class="total">
            {counted(latest.vertexCount, 'vertex', 'vertices')}, {counted(latest.linkCount, 'link')},{' '}
            {counted(latest.layers.length, 'layer')}
          </p>
          <ul class="counts">
            {fullestFirst(latest.layers).map(({ name, edgeCount }) => (
              <li key={name}>
                <Swatch colour={colours(name)} /> <span class="name">{name}</span>{' '}
                <small>{counted(edgeCount, 'edge')}</small>
              </li>
            ))}
          </ul>
          {latest.warnings.map((warning) => (
            <p key={warning} class="warning">
              {inFormWords(warning)}
            </p>
          ))}
          <Counts title="Left out" rows={latest.leftOut.map(({ reason, count }) => [reason, number(count)])} />
          <Counts
            title="Most shared"
            rows={latest.crowded
              .slice(0, 6)
              .map(({ layer, properties, vertexCount }) => [
                `${layer}: ${valueText(Object.values(properties).toSorted(textFirst))}`,
                counted(vertexCount, 'vertex', 'vertices'),
              ])}
          />
        </>
      )}
    </section>
  );
}

/** Text is likelier than a number to say which node it is. */
const textFirst = (a: unknown, b: unknown) => Number(typeof b === 'string') - Number(typeof a === 'string');

function Counts({ title, rows }: { title: string; rows: string[][] }) {
  if (rows.length === 0) return null;
  return (
    <>
      <h3>{title}</h3>
      <ul class="counts">
        {rows.map(([text, count], i) => (
          <li key={i} title={text}>
            <span class="name">{text}</span> <small>{count}</small>
          </li>
        ))}
      </ul>
    </>
  );
}
