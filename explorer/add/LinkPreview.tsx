import { type GraphLinkInput, previewLink } from '../api/database.js';
import { fullestFirst, layerColours } from '../drawing/colours.js';
import { Failure } from '../parts/Failure.js';
import { Swatch } from '../parts/Swatch.js';
import { counted, number, valueText } from '../parts/words.js';
import { useLoad } from '../state/useLoad.js';

/** What linking would give. Nothing is written. */
export function LinkPreview({ input }: { input: GraphLinkInput }) {
  // The graph's name changes nothing here, and typing it should not read the database again.
  const asked = { ...input, name: 'preview' };
  const key = input.layers.length > 0 ? asked : null;
  const { latest, error, loading, reload } = useLoad(key, (signal) => previewLink(asked, signal), { delayMs: 300 });
  const colours = layerColours(latest?.layers ?? []);
  return (
    <section class="preview stack" aria-label="Preview" aria-live="polite" aria-busy={loading}>
      <h3>Preview {loading && <span class="hint">reading…</span>}</h3>
      {key === null && <p class="hint">Tick a way to see the graph that it gives. A preview writes nothing.</p>}
      <Failure error={error} retry={reload} />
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
              {warning}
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
