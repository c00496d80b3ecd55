import { useRef } from 'preact/hooks';
import type { Graph } from '../api/graphs.js';
import type { Search } from '../api/search.js';
import { labelOf, suggestVertices } from '../api/vertices.js';
import type { Colours } from '../drawing/colours.js';
import { Drawing } from '../drawing/Drawing.js';
import type { Scene } from '../drawing/Scene.js';
import { Failure } from '../parts/Failure.js';
import { counted, number } from '../parts/words.js';
import type { Answer } from '../state/useAnswer.js';
import { useLoad } from '../state/useLoad.js';
import { type Change, emptyView, type View, withQuery } from '../state/view.js';
import { Measures } from './Measures.js';
import { Sharing } from './Sharing.js';

interface Props {
  view: View;
  change: Change;
  answer: Answer;
  graph: Graph | undefined;
  colours: Colours;
}

/** The middle of the page: the answer, or what to do to get one. */
export function Stage({ view, change, answer, graph, colours }: Props) {
  const scene = useRef<Scene>(null);
  const { search, community, picture, loading, error } = answer;
  if (view.query.length === 0) {
    return (
      <main class="stage">
        <Start graph={view.graph} change={change} />
      </main>
    );
  }
  return (
    <main class="stage" aria-busy={loading}>
      <div class="bar">
        {community && (
          <Measures community={community} stats={search?.stats} hasAttributes={Boolean(graph?.attributeNames.length)} />
        )}
        <Sharing view={view} community={(!loading && search?.community) || undefined} scene={scene} />
      </div>
      {picture && <Drawing picture={picture} colours={colours} view={view} change={change} scene={scene} />}
      {search?.reason && <NoCommunity reason={search.reason} view={view} change={change} />}
      {error && (
        <div class="message">
          <h1>The search failed</h1>
          <Failure error={error} retry={answer.reload}>
            <button type="button" onClick={() => change(emptyView(view.graph))}>
              Start over
            </button>
          </Failure>
        </div>
      )}
      <p class={loading ? 'working' : 'unseen'} role="status">
        {status(answer)}
      </p>
    </main>
  );
}

function status({ search, searching, loading, linksRead }: Answer): string {
  if (searching) return 'Searching…';
  if (!search?.community) return search ? 'No community.' : '';
  const { vertexCount, linkCount, k, lambda } = search.community;
  if (!loading) return `${counted(vertexCount, 'member')} at k = ${k} and λ = ${lambda}.`;
  return linksRead < linkCount ? `Reading links: ${number(linksRead)} of ${number(linkCount)}…` : 'Laying out…';
}

function Start({ graph, change }: { graph: string; change: Change }) {
  const { value, error, reload } = useLoad(graph, (signal) => suggestVertices(graph, signal));
  if (value?.length === 0) {
    return (
      <div class="message">
        <h1>This graph is empty</h1>
        <p>
          Fill it with the <code>edgesAdd</code> mutation in <a href="graphiql/">GraphiQL</a>, or add another graph.
        </p>
      </div>
    );
  }
  return (
    <div class="message">
      <h1>Whose community?</h1>
      <p>Find a vertex by its name or key{value && ', or start with one of these'}.</p>
      <div class="row">
        {value?.map((vertex) => (
          <button key={vertex.key} type="button" onClick={() => change(withQuery([vertex.key]))}>
            {labelOf(vertex)}
          </button>
        ))}
      </div>
      <Failure error={error} retry={reload} />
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
          : `No k and λ have one. Change the query vertices${view.layers ? ', or search more layers' : ''}.`}
      </p>
      <div class="row">
        {alternatives.slice(0, 8).map(({ k, lambda }) => (
          <button key={lambda} type="button" onClick={() => change({ k, lambda })}>
            k = {k}, λ = {lambda}
          </button>
        ))}
        {view.layers && (
          <button type="button" onClick={() => change({ layers: null })}>
            Search all layers
          </button>
        )}
      </div>
    </div>
  );
}
