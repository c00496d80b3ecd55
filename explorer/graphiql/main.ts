import { GraphiQL } from 'graphiql';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { authorization, connect } from '../api/client.js';
import { listGraphs } from '../api/graphs.js';
import { searchText } from '../api/search.js';
import { openingView } from '../state/openingView.js';
import 'graphiql/style.css';
import './page.css';

const GRAPHS = `{
  graphs {
    name
    vertexCount
    layers { name edgeCount }
  }
}
`;
const HINT = '# Ctrl-Enter runs the query, Ctrl-Space completes it, and the book at the top left opens the reference.';
const TOKEN_HINT =
  '# This server needs a token. Enter it in the explorer, or under Headers: {"Authorization": "Bearer …"}';

/** A search that works on this server, where it has a graph to search. */
async function firstQuery(): Promise<string> {
  try {
    const signal = AbortSignal.timeout(3000);
    const [graph] = await listGraphs(signal);
    const view = graph === undefined ? undefined : await openingView(graph.name, signal);
    return `${HINT}\n${view?.query.length ? searchText(view) : GRAPHS}`;
  } catch (error) {
    return `${(error as { code?: string }).code === 'UNAUTHENTICATED' ? TOKEN_HINT : HINT}\n${GRAPHS}`;
  }
}

async function fetcher(request: unknown, options?: { headers?: Record<string, unknown> }) {
  const headers = new Headers({ 'content-type': 'application/json', ...authorization() });
  for (const [name, value] of Object.entries(options?.headers ?? {})) headers.set(name, String(value));
  return (await fetch('../graphql', { method: 'POST', headers, body: JSON.stringify(request) })).json();
}

async function start(): Promise<void> {
  connect({ root: '../' });
  const query = new URLSearchParams(location.hash.slice(1)).get('query') ?? undefined;
  history.replaceState(null, '', location.pathname);
  const logo = createElement(GraphiQL.Logo, null, createElement('a', { href: '../' }, 'firmtruss explorer'));
  createRoot(document.getElementById('app') as HTMLElement).render(
    createElement(GraphiQL, { fetcher, query, defaultQuery: query ?? (await firstQuery()) }, logo),
  );
}

void start();
