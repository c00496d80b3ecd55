import { useState } from 'preact/hooks';
import { sliceField } from '../api/slices.js';
import { describeLink, type Evidence, labelOf, type Vertex } from '../api/vertices.js';
import type { Colours } from '../drawing/colours.js';
import type { Lines } from '../drawing/lines.js';
import { Failure } from '../parts/Failure.js';
import { Swatch } from '../parts/Swatch.js';
import { counted } from '../parts/words.js';
import { periodName } from '../state/period.js';
import type { Picture } from '../state/picture.js';
import { useLive } from '../state/useLive.js';
import type { Change, View } from '../state/view.js';
import { PropertyTable } from './PropertyTable.js';

interface Props {
  view: View;
  change: Change;
  picture: Picture | undefined;
  lines: Lines | undefined;
  colours: Colours;
  /** The relationships of any other graph point whichever way they were stored. */
  isLinked: boolean;
}

const PAGE = 20;

/** A link, and the relationships or shared nodes behind it. */
export function LinkDetails({ view, change, picture, lines, colours, isLinked }: Props) {
  const { selected, period } = view;
  const [count, setCount] = useState(PAGE);
  const found = useLive([sliceField(view), count], (signal) => describeLink(view, selected, count + 1, signal));
  const link = found.latest;
  const during = period ? ` in the period ${periodName(period)}` : '';
  if (found.error) return <Failure error={found.error} retry={found.reload} />;
  if (!link) return <p class="hint">{found.loading ? 'Loading…' : `These two vertices are not joined${during}.`}</p>;

  const absence = picture && lines && absenceOf(selected, picture, lines);
  const evidence = link.evidence.slice(0, count);
  const saysSomething = isLinked || evidence.some(({ properties }) => Object.keys(properties).length > 0);
  const end = (vertex: Vertex) => (
    <button type="button" class="link" onClick={() => change({ selected: [vertex.key] })}>
      {labelOf(vertex)}
    </button>
  );
  return (
    <>
      <h3>
        {end(link.from)} – {end(link.to)}
      </h3>
      {absence && <p class="verdict out">{absence}</p>}
      <p class="hint">
        Joined in {counted(link.layers.length, 'layer')}
        {during}.
      </p>
      <ul class="evidence">
        {link.layers.map((name) => (
          <li key={name}>
            <h4 class="part">
              <Swatch colour={colours(name)} /> {name}
              {view.layers?.includes(name) === false && <small>not searched</small>}
            </h4>
            {evidence
              .filter(({ layer }) => layer === name)
              .map((one, i) => (
                <div key={i} class="deed">
                  {isLinked && <Deed evidence={one} ends={[link.from, link.to]} />}
                  <PropertyTable properties={one.properties} />
                </div>
              ))}
          </li>
        ))}
      </ul>
      {link.evidence.length > count && saysSomething && (
        <button type="button" class="link" onClick={() => setCount(5 * count)}>
          List more evidence
        </button>
      )}
    </>
  );
}

/** Who did what to whom, or what the two have in common. */
function Deed({ evidence: { type, from, to, labels }, ends }: { evidence: Evidence; ends: Vertex[] }) {
  if (!type || from === null || to === null)
    return <p>Through {labels?.length ? <b>{labels.join(', ')}</b> : 'a node'}</p>;
  const nameOf = (key: string) => <bdi>{labelOf(ends.find((end) => end.key === key) ?? { key, name: null })}</bdi>;
  return (
    <p>
      {nameOf(from)} <b>{type}</b> → {nameOf(to)}
    </p>
  );
}

/** Why the link between these keys is not to be seen, if it is not. */
function absenceOf(keys: string[], { members, links, linksRead, found, placed }: Picture, lines: Lines): string | null {
  const ends = keys.map((key) => members.findIndex((member) => member.key === key && !member.absent));
  const place = links.findIndex(({ from, to }) => ends.includes(from) && ends.includes(to));
  if (place < 0 && linksRead < found.linkCount) return 'This link is not among those that were read, and is not drawn.';
  if (ends.includes(-1)) return 'This link is not in the answer, which lacks one or both of its ends.';
  if (place < 0) return 'This link is not in the answer, though both its ends are: it is too weak in what is searched.';
  if ([...lines.drawn, ...lines.spare].some(({ link }) => link === place)) return null;
  const areDrawn = ends.every((end) => placed.some(({ member }) => member === end));
  return `This link is in the answer, but not drawn: ${areDrawn ? 'its layers are unticked' : 'an end is not'}.`;
}
