import { useState } from 'preact/hooks';
import type { Graph } from '../api/graphs.js';
import { type Community, countMembers, searchField } from '../api/search.js';
import { sliceField } from '../api/slices.js';
import { exponentText, number } from '../parts/words.js';
import type { AnswerLoad } from '../state/useAnswer.js';
import { useLive } from '../state/useLive.js';
import { type Change, KINDS, pinned, STARTS, type View } from '../state/view.js';

const EXPONENTS = [-Infinity, -10, -5, -2, -1, 0, 0.5, 1, 2, 5, 10, Infinity];

const KIND_WORDS: Record<View['kind'], [name: string, meaning: string]> = {
  group: ['Group', 'Everyone who seems to belong with the query. The group is an estimate, and its core is exact.'],
  closest: ['Closest', 'The tight community nearest to the query.'],
  maximal: ['Whole', 'All that holds together with the query at this k and λ, however far it reaches.'],
  attributed: ['Attributed', 'Removes members from a community, so that the rest are more alike.'],
};

const START_WORDS: Record<View['within'], string> = {
  AUTO: 'Closest, if it gains much',
  CLOSEST: 'Closest',
  MAXIMAL: 'Whole',
};

interface Props {
  view: View;
  change: Change;
  graph: Graph | undefined;
  answer: AnswerLoad;
}

export function SearchKind({ view, change, graph, answer }: Props) {
  const used = answer.latest?.found?.exact;
  const lacksAttributes = graph?.attributeNames.length === 0;
  const isOffered = (kind: View['kind']) => kind !== 'attributed' || !lacksAttributes;
  // The server chooses no k and λ for a whole FirmTruss.
  const firm = { k: view.k ?? used?.k ?? 3, lambda: view.lambda ?? used?.lambda ?? 1 };
  return (
    <section aria-label="Search">
      <h2>Search</h2>
      <div class="segments kinds" role="radiogroup" aria-label="Kind of search">
        {KINDS.map((kind) => (
          <label key={kind} title={isOffered(kind) ? KIND_WORDS[kind][1] : 'This graph has no attributes.'}>
            <input
              type="radio"
              name="kind"
              checked={view.kind === kind}
              disabled={!isOffered(kind)}
              onChange={() => change({ kind, ...(kind === 'maximal' && firm) })}
            />
            {KIND_WORDS[kind][0]}
          </label>
        ))}
      </div>
      <p class="hint">{KIND_WORDS[view.kind][1]}</p>
      {view.kind === 'attributed' && <Peeling view={view} change={change} community={answer.value?.found?.exact} />}
    </section>
  );
}

function Peeling({ view, change, community }: Pick<Props, 'view' | 'change'> & { community?: Community | null }) {
  // A drag of the slider is one search, and one step for the Back button.
  const [dragged, setDragged] = useState<number>();
  const p = dragged ?? view.p;
  // A URL may hold a p between the usual stops.
  const stops = [...new Set([...EXPONENTS, view.p])].sort((a, b) => a - b);
  const start: View = { ...pinned(view, community), kind: view.within === 'MAXIMAL' ? 'maximal' : 'closest' };
  const candidates = useLive(community ? [sliceField(start), searchField(start)] : null, (signal) =>
    countMembers(start, signal),
  ).value;
  return (
    <>
      <label class="inline setting" title="A low p demands that every member fit in. A high one is content with a few.">
        <span>
          <i>p</i> = {exponentText(p)}
        </span>
        <input
          type="range"
          aria-label="p"
          aria-valuetext={exponentText(p)}
          max={stops.length - 1}
          value={stops.indexOf(p)}
          onInput={({ currentTarget }) => setDragged(stops[currentTarget.valueAsNumber])}
          onChange={({ currentTarget }) => {
            change({ p: stops[currentTarget.valueAsNumber] });
            setDragged(undefined);
          }}
        />
      </label>
      <label class="inline setting">
        <span>From</span>
        <select
          value={view.within}
          onChange={({ currentTarget }) => change({ within: STARTS[currentTarget.selectedIndex] })}
        >
          {STARTS.map((within) => (
            <option key={within} value={within}>
              {START_WORDS[within]}
            </option>
          ))}
        </select>
      </label>
      <p class="hint peeled">
        {community && candidates !== undefined && outcome(view, candidates, community.vertexCount)} A lower p demands
        more of each member.
      </p>
    </>
  );
}

function outcome({ within }: View, candidates: number, kept: number): string {
  const start = within === 'MAXIMAL' ? 'whole' : 'closest';
  if (kept < candidates)
    return `Removed ${number(candidates - kept)} of the ${start} community’s ${number(candidates)}.`;
  return `Nobody was removed: this is the ${start} community.`;
}
