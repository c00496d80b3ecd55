import { useEffect, useState } from 'preact/hooks';
import { LinkDialog } from './add/LinkDialog.js';
import { UploadDialog } from './add/UploadDialog.js';
import { Failure } from './parts/Failure.js';
import { Menu } from './parts/Menu.js';
import { Account } from './session/Account.js';
import { SessionContext, useSession } from './session/session.js';
import { openingView } from './state/openingView.js';
import { useLoad } from './state/useLoad.js';
import { useView } from './state/useView.js';
import { emptyView } from './state/view.js';
import { Workspace } from './Workspace.js';

export function App() {
  const [view, change] = useView();
  const [session, graphs] = useSession();
  const [adding, setAdding] = useState<'upload' | 'link'>();
  const names = graphs.value?.map(({ name }) => name);
  const open = graphs.value?.find(({ name }) => name === view.graph);

  const first = view.graph === '' && !adding ? names?.[0] : undefined;
  useLoad(first ?? null, async (signal) => {
    const opening = await openingView(first as string, signal).catch(() => ({ graph: first }));
    if (!signal.aborted) change(opening);
  });
  useEffect(() => {
    document.title = view.graph ? `${view.graph} · firmtruss` : 'firmtruss explorer';
  }, [view.graph]);

  function onAdded(graph: string) {
    setAdding(undefined);
    graphs.reload();
    change(emptyView(graph));
  }
  function onClose() {
    setAdding(undefined);
    graphs.reload();
  }
  const dialog = { taken: names ?? [], onAdded, onClose };

  return (
    <SessionContext.Provider value={session}>
      <header class="top">
        <a class="brand" href="./">
          <img src="icon.svg" alt="" width={24} height={24} />
          <span>firmtruss</span>
        </a>
        {Boolean(graphs.latest?.length) && (
          <select
            aria-label="Graph"
            value={open ? view.graph : ''}
            onChange={({ currentTarget }) => change(emptyView(currentTarget.value))}
          >
            {!open && <option value="">Pick a graph</option>}
            {names?.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        )}
        <Menu
          label="Add graph"
          items={[
            ['Upload files', 'CSV, edge lists, GraphML and more', () => setAdding('upload')],
            ['Link Neo4j data', 'Search what the database already holds', () => setAdding('link')],
          ]}
        />
        <a class="push" href="graphiql/">
          GraphiQL
        </a>
        <Account />
      </header>
      {session.outage && open && (
        <p class="outage" role="alert">
          {session.outage} The page keeps trying.
        </p>
      )}
      {open ? (
        <Workspace key={open.id} view={view} change={change} />
      ) : (
        <main class="stage">
          <div class="message">
            <Failure error={graphs.error} retry={graphs.reload} />
            {((graphs.loading && !names) || first !== undefined) && <p role="status">Loading…</p>}
            {names?.length === 0 && <NoGraph add={setAdding} />}
            {Boolean(names?.length) && view.graph !== '' && (
              <>
                <h1>There is no graph called “{view.graph}”</h1>
                <p>It may have been deleted, or be on another server. Pick one at the top.</p>
              </>
            )}
          </div>
        </main>
      )}
      {adding === 'upload' && <UploadDialog {...dialog} />}
      {adding === 'link' && <LinkDialog {...dialog} />}
    </SessionContext.Provider>
  );
}

function NoGraph({ add }: { add: (how: 'upload' | 'link') => void }) {
  return (
    <>
      <h1>No graph yet</h1>
      <p>Upload a file of edges, or search the nodes and relationships that are already in Neo4j.</p>
      <div class="row">
        <button type="button" class="primary" onClick={() => add('upload')}>
          Upload files
        </button>
        <button type="button" onClick={() => add('link')}>
          Link Neo4j data
        </button>
      </div>
      <p class="hint">
        To look around first, start the server with <code>firmtruss serve --example</code>.
      </p>
    </>
  );
}
