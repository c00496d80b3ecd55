import { explain } from '../api/search.js';
import { describeLink, describeVertex, labelOf, type Properties } from '../api/vertices.js';
import type { Colours } from '../drawing/colours.js';
import { Failure } from '../parts/Failure.js';
import { Swatch } from '../parts/Swatch.js';
import { counted, valueText } from '../parts/words.js';
import { useLoad } from '../state/useLoad.js';
import { type Change, type View, withQuery } from '../state/view.js';

interface Props {
  view: View;
  change: Change;
  communityId: string;
  colours: Colours;
}

/** The selected vertex or link. */
export function Inspector(props: Props) {
  return (
    <section class="inspector" aria-label="Selection" aria-live="polite">
      {props.view.selected.length === 1 ? <VertexDetails {...props} /> : <LinkDetails {...props} />}
      <button
        type="button"
        class="close quiet"
        aria-label="Clear the selection"
        onClick={() => props.change({ selected: [] })}
      >
        ×
      </button>
    </section>
  );
}

function VertexDetails({ view: { graph, query, selected }, change, communityId }: Props) {
  const [key] = selected;
  const vertex = useLoad(key, (signal) => describeVertex(graph, key, signal));
  const why = useLoad([communityId, key], (signal) => explain(communityId, key, signal));
  const isMember = why.value?.verdict === 'MEMBER';
  return (
    <>
      <h3>{vertex.value ? labelOf(vertex.value) : key}</h3>
      <p class={why.value ? (isMember ? 'verdict in' : 'verdict out') : 'hint'}>
        {why.loading && 'Asking why…'}
        {why.value && <strong>{isMember ? 'A member. ' : 'Not a member. '}</strong>}
        {why.value?.message}
      </p>
      <Failure error={why.error ?? vertex.error} retry={why.error ? why.reload : vertex.reload} />
      {vertex.value && (
        <>
          <PropertyTable properties={vertex.value.properties ?? {}} />
          <div class="row">
            {!query.includes(key) && (
              <button type="button" onClick={() => change(withQuery([...query, key]))}>
                Add to query
              </button>
            )}
            {(query.length > 1 || query[0] !== key) && (
              <button type="button" onClick={() => change(withQuery([key]))}>
                Search from here
              </button>
            )}
          </div>
        </>
      )}
    </>
  );
}

function LinkDetails({ view: { graph, selected }, colours }: Props) {
  const {
    value: link,
    error,
    loading,
    reload,
  } = useLoad(selected, (signal) => describeLink(graph, selected[0], selected[1], signal));
  if (error) return <Failure error={error} retry={reload} />;
  if (!link) return <p class="hint">{loading ? 'Loading…' : 'These two vertices are not joined.'}</p>;
  return (
    <>
      <h3>
        {labelOf(link.from)} – {labelOf(link.to)}
      </h3>
      <p class="hint">Joined in {counted(link.layers.length, 'layer')}.</p>
      <ul class="evidence">
        {link.layers.map((name) => (
          <li key={name}>
            <Swatch colour={colours(name)} /> {name}
            {link.evidence
              .filter(({ layer }) => layer === name)
              .map(({ properties }, i) => (
                <PropertyTable key={i} properties={properties} />
              ))}
          </li>
        ))}
      </ul>
    </>
  );
}

function PropertyTable({ properties }: { properties: Properties }) {
  return (
    <dl class="properties">
      {Object.entries(properties)
        .sort(([a], [b]) => a.localeCompare(b))
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{valueText(value)}</dd>
          </div>
        ))}
    </dl>
  );
}
