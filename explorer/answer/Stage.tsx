import { useRef } from 'preact/hooks';
import { codeOf } from '../api/client.js';
import type { Graph } from '../api/graphs.js';
import type { Saved } from '../api/saved.js';
import type { Search } from '../api/search.js';
import type { Colours } from '../drawing/colours.js';
import { Drawing } from '../drawing/Drawing.js';
import type { Lines } from '../drawing/lines.js';
import type { Scene } from '../drawing/Scene.js';
import { Behind } from '../parts/Behind.js';
import { Failure } from '../parts/Failure.js';
import { counted, firmness } from '../parts/words.js';
import type { AnswerLoad } from '../state/useAnswer.js';
import type { Load } from '../state/useLoad.js';
import { ALL_SHOWN, type Change, emptyView, type View } from '../state/view.js';
import { Measures } from './Measures.js';
import { Sharing } from './Sharing.js';

interface Props {
  view: View;
  change: Change;
  answer: AnswerLoad;
  lines: Lines | undefined;
  graph: Graph | undefined;
  colours: Colours;
  saved: Load<Saved[]>;
}

/** The middle of the page: the answer, or what to do to get one. */
export function Stage({ view, change, answer, lines, graph, colours, saved }: Props) {
  const scene = useRef<Scene>(null);
  const { latest, value, loading, error } = answer;
  const picture = latest?.picture;
  return (
    <>
      <div class="bar">
        {latest?.found && (
          <Measures found={latest.found} stats={value?.stats} hasAttributes={Boolean(graph?.attributeNames.length)} />
        )}
        <Sharing view={view} answer={answer} lines={lines} colours={colours} scene={scene} saved={saved} />
      </div>
      {latest && <Notes view={view} change={change} answer={answer} lines={lines} />}
      {picture && lines && (
        <Drawing picture={picture} lines={lines} colours={colours} view={view} change={change} scene={scene} />
      )}
      {value?.reason && <NoCommunity reason={value.reason} view={view} change={change} />}
      {error && !latest && (
        <div class="message">
          <h1>The search failed</h1>
          <Failure error={error} retry={answer.reload}>
            {codeOf(error) === 'BAD_USER_INPUT' && (
              <button type="button" onClick={() => change(emptyView(view.graph))}>
                Start over
              </button>
            )}
          </Failure>
        </div>
      )}
      <Behind load={answer} />
      <p class={loading ? 'working' : 'unseen'} role="status">
        {status(answer)}
      </p>
    </>
  );
}

function status({ value, loading, progress }: AnswerLoad): string {
  if (loading) return progress;
  if (!value?.found) return value ? 'No community.' : '';
  const { vertexCount, isGroup, exact } = value.found;
  const members = counted(vertexCount, 'member');
  return isGroup || !exact ? `A group of ${members}.` : `${members} at ${firmness(exact)}.`;
}

/** What would make the drawing mislead. */
function Notes({ view, change, answer, lines }: Pick<Props, 'view' | 'change' | 'answer' | 'lines'>) {
  const { found, stats, picture } = answer.value ?? {};
  const isBare = picture && picture.layers.length > 0 && lines?.drawn.every(({ layers }) => layers.length === 0);
  return (
    <div class="notes">
      <Failure error={answer.error} retry={answer.reload}>
        <span>What is shown may be out of date.</span>
      </Failure>
      {stats?.consistent === false && (
        <p class="warning">The data kept changing during this search, so the answer may mix two moments.</p>
      )}
      {found?.connected === false && (
        <p class="warning plain">The query vertices have no group in common, so the group of each is shown.</p>
      )}
      {found?.linkCount === 0 && (
        <p class="warning">
          No link joins the query to anyone{view.period ? ' in this period' : view.layers && ' in these layers'}.
        </p>
      )}
      {isBare && (
        <p class="warning">
          No link is drawn, as this answer has none in the ticked layers.{' '}
          <button type="button" class="link" onClick={() => change({ shown: ALL_SHOWN })}>
            Draw all layers
          </button>
        </p>
      )}
    </div>
  );
}

function NoCommunity({ reason, view, change }: { reason: NonNullable<Search['reason']>; view: View; change: Change }) {
  const { message, alternatives } = reason;
  return (
    <div class="message">
      <h1>No community here</h1>
      <p>{message}</p>
      <p>
        {alternatives.length > 0
          ? 'These values have one:'
          : `No k and λ have one. Change the query vertices${view.layers || view.period ? ', or search more of the graph' : ''}.`}
      </p>
      <div class="row">
        {alternatives.slice(0, 8).map(({ k, lambda }) => (
          <button key={lambda} type="button" onClick={() => change({ k, lambda })}>
            {firmness({ k, lambda })}
          </button>
        ))}
        {view.layers && (
          <button type="button" onClick={() => change({ layers: null })}>
            Search all layers
          </button>
        )}
        {view.period && (
          <button type="button" onClick={() => change({ period: null })}>
            Search all time
          </button>
        )}
      </div>
    </div>
  );
}
