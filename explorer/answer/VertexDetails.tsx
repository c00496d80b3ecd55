import { explain, searchField } from '../api/search.js';
import { sliceField } from '../api/slices.js';
import { describeVertex, labelOf, withNames } from '../api/vertices.js';
import type { Colours } from '../drawing/colours.js';
import { ButtonList } from '../parts/ButtonList.js';
import { Failure } from '../parts/Failure.js';
import { Swatch } from '../parts/Swatch.js';
import { affinityText, counted } from '../parts/words.js';
import type { Picture } from '../state/picture.js';
import { useLive } from '../state/useLive.js';
import { type Change, pinned, type View, withQuery } from '../state/view.js';
import { PropertyTable } from './PropertyTable.js';

interface Props {
  view: View;
  change: Change;
  picture: Picture | undefined;
  colours: Colours;
  /** Any other graph gives all its vertices one label. */
  isLinked: boolean;
}

export function VertexDetails({ view, change, picture, colours, isLinked }: Props) {
  const { graph, query, selected } = view;
  const [key] = selected;
  const vertex = useLive(key, (signal) => describeVertex(graph, key, signal));
  const place = picture?.members.findIndex((member) => member.key === key) ?? -1;
  const title = <h3>{labelOf(vertex.value ?? picture?.members[place] ?? { key, name: null })}</h3>;
  if (vertex.value === null) {
    return (
      <>
        {title}
        <p class="verdict out">The graph has no vertex with this key.</p>
      </>
    );
  }
  return (
    <>
      {title}
      {vertex.value && (
        <p class="hint">
          {[isLinked && vertex.value.labels?.join(', '), vertex.value.name && key].filter(Boolean).join(' · ')}
        </p>
      )}
      {picture && vertex.value && <Verdict vertexKey={key} picture={picture} place={place} />}
      <Failure error={vertex.error} retry={vertex.reload} />
      {vertex.value && (
        <>
          <div class="row">
            {!query.includes(key) && (
              <button type="button" onClick={() => change(withQuery(view, [...query, key]))}>
                Add to query
              </button>
            )}
            {(query.length > 1 || query[0] !== key) && (
              <button type="button" onClick={() => change(withQuery(view, [key]))}>
                Search from here
              </button>
            )}
          </div>
          <PropertyTable properties={vertex.value.properties ?? {}} />
          {picture && <Links picture={picture} place={place} colours={colours} change={change} />}
        </>
      )}
    </>
  );
}

/** Whether it is in the answer and in the drawing, and why. Of a group, the server explains the core. */
function Verdict({ vertexKey: key, picture, place }: { vertexKey: string; picture: Picture; place: number }) {
  const { exact, isGroup } = picture.found;
  const search = pinned(isGroup ? { ...picture.view, kind: 'closest' } : picture.view, exact);
  const why = useLive(exact && [sliceField(search), searchField(search), key], async (signal) => {
    const { verdict, message } = await explain(search, key, signal);
    return { isIn: verdict === 'MEMBER', message: await withNames(search.graph, message, signal) };
  });
  const figure = picture.members[place];
  const isListed = Boolean(figure) && !figure.absent;
  const isMember = isGroup ? isListed : (why.value?.isIn ?? isListed);
  const isDrawn = picture.placed.some(({ member }) => member === place);
  const [yes, no] = isGroup ? ['In the group.', 'Not in the group.'] : ['A member.', 'Not a member.'];
  return (
    <>
      <p class={isMember ? 'verdict in' : 'verdict out'}>
        <strong>{isMember ? yes : no}</strong> {figure?.change && `It has ${figure.change}. `}
        {figure?.affinity !== undefined && `Its affinity to the query is ${affinityText(figure.affinity)}. `}
        {!isDrawn && (isMember ? 'It is not among those drawn. ' : 'It is not drawn. ')}
        {!isGroup && why.value?.message}
        {why.loading && 'Asking why…'}
      </p>
      {isGroup && why.value && (
        <p class={why.value.isIn ? 'verdict in' : 'verdict out'}>
          <strong>{why.value.isIn ? 'In the core.' : 'Not in the core.'}</strong> {why.value.message}
        </p>
      )}
      <Failure error={why.error} retry={why.reload} />
    </>
  );
}

/** The way to a link's evidence without a mouse. */
function Links({
  picture,
  place,
  colours,
  change,
}: Pick<Props, 'colours' | 'change'> & { picture: Picture; place: number }) {
  const { members, links } = picture;
  const others = links
    .filter(({ from, to, layers }) => (from === place || to === place) && layers.length > 0)
    .map(({ from, to, layers }) => ({ ...members[from + to - place], layers }))
    .sort((a, b) => b.layers.length - a.layers.length);
  if (others.length === 0) return null;
  return (
    <div>
      <h4 class="part">
        Links in this answer <small>{others.length}</small>
      </h4>
      <ButtonList label="Links" items={others} onPick={(key) => change({ selected: [members[place].key, key] })}>
        {({ layers, ...other }) => (
          <>
            <span class="name">{labelOf(other)}</span>
            <small class="swatches" role="img" aria-label={counted(layers.length, 'layer')}>
              {layers.length > 6 ? layers.length : layers.map((name) => <Swatch key={name} colour={colours(name)} />)}
            </small>
          </>
        )}
      </ButtonList>
    </div>
  );
}
