import { useEffect, useState } from 'preact/hooks';
import { LinkDialog } from './add/link/LinkDialog.js';
import { UploadDialog } from './add/upload/UploadDialog.js';
import { codeOf } from './api/client.js';
import type { ListedGraph } from './api/graphs.js';
import type { Upload } from './api/upload.js';
import { DeleteDialog } from './graphs/DeleteDialog.js';
import { NoGraph } from './graphs/NoGraph.js';
import { type Command, Header } from './Header.js';
import { ImportDialog, JobsDialog } from './jobs/JobsDialog.js';
import { useJobs } from './jobs/useJobs.js';
import { Failure } from './parts/Failure.js';
import { type Remedies, RemedyContext } from './parts/remedies.js';
import { SessionContext, useSession } from './session/session.js';
import { openingView } from './state/openingView.js';
import { useLoad } from './state/useLoad.js';
import { useView } from './state/useView.js';
import { emptyView } from './state/view.js';
import { Workspace } from './Workspace.js';

/** `graph` is the one that was open when the dialog was asked for, which Back cannot change under it. */
type OpenDialog = { kind: Command | 'import'; graph?: ListedGraph; draft?: Upload; job?: string };

export function App() {
  const [view, change] = useView();
  const [session, listing] = useSession();
  const [dialog, setDialog] = useState<OpenDialog>();
  const isLockedOut = codeOf(listing.error) === 'UNAUTHENTICATED';
  const graphs = isLockedOut ? undefined : listing.value;
  const open = graphs?.find(({ name }) => name === view.graph);

  const jobs = useJobs([session.tokenChanges, session.recoveries, dialog?.kind === 'jobs']);
  const imported = jobs.all.filter(({ kind, status }) => kind === 'IMPORT' && status === 'SUCCEEDED').length;
  // biome-ignore lint/correctness/useExhaustiveDependencies: whenever an import ends
  useEffect(() => {
    if (imported > 0) listing.reload();
  }, [imported]);

  const first = view.graph === '' && !dialog && !listing.loading ? graphs?.[0]?.name : undefined;
  useLoad(first ?? null, async (signal) => {
    const opening = await openingView(first as string, signal).catch(() => ({ graph: first }));
    if (!signal.aborted) change(opening);
  });
  useEffect(() => {
    document.title = view.graph ? `${view.graph} · firmtruss` : 'firmtruss explorer';
  }, [view.graph]);

  const onClose = () => setDialog(undefined);
  function onOpen(graph: string) {
    onClose();
    listing.reload();
    change(emptyView(graph));
  }
  function onLinked(graph: string) {
    jobs.buildIndex(graph);
    onOpen(graph);
  }
  function onRelinked() {
    onClose();
    listing.reload();
  }
  function remediesFor(graph: ListedGraph): Remedies {
    const draft = { graph: graph.name, files: [], options: {} };
    if (graph.origin === 'LINKED')
      return { changeGraph: ['Change the link', () => setDialog({ kind: 'relink', graph })] };
    return { changeGraph: ['Upload it anew', () => setDialog({ kind: 'upload', draft })] };
  }
  const forJobs = { jobs, onOpen, onClose, onUpload: (draft: Upload) => setDialog({ kind: 'upload', draft }) };
  const importing = jobs.all.find(({ key }) => key === dialog?.job);
  const known = listing.latest ?? [];

  return (
    <SessionContext.Provider value={session}>
      <Header
        graphs={graphs}
        open={open}
        jobs={jobs.all}
        onPick={(graph) => change(emptyView(graph))}
        onCommand={(kind) => setDialog({ kind, graph: open })}
      />
      {session.outage && (open || !listing.error) && (
        <p class="outage" role="alert">
          {session.outage} This page keeps trying.
        </p>
      )}
      {open ? (
        <RemedyContext.Provider value={remediesFor(open)}>
          <Workspace key={open.id} view={view} change={change} />
        </RemedyContext.Provider>
      ) : (
        <main class="stage">
          <div class="message">
            <Failure error={listing.error} retry={listing.reload} />
            {listing.loading || first !== undefined ? (
              <p role="status">Loading…</p>
            ) : graphs?.length === 0 ? (
              <NoGraph add={(kind) => setDialog({ kind })} />
            ) : (
              graphs &&
              view.graph !== '' && (
                <>
                  <h1>There is no graph called “{view.graph}”</h1>
                  <p>It may have been deleted, or be on another server. Pick one at the top.</p>
                </>
              )
            )}
          </div>
        </main>
      )}
      {dialog?.kind === 'upload' && (
        <UploadDialog
          graphs={known}
          draft={dialog.draft}
          onImport={(upload) => setDialog({ kind: 'import', job: jobs.import(upload) })}
          onDeleted={listing.reload}
          onClose={onClose}
        />
      )}
      {importing && <ImportDialog {...forJobs} job={importing} />}
      {dialog?.kind === 'jobs' && <JobsDialog {...forJobs} />}
      {dialog?.kind === 'link' && <LinkDialog graphs={known} onLinked={onLinked} onClose={onClose} />}
      {dialog?.kind === 'relink' && (
        <LinkDialog graphs={known} linked={dialog.graph} onLinked={onRelinked} onClose={onClose} />
      )}
      {dialog?.kind === 'delete' && dialog.graph && (
        <DeleteDialog graph={dialog.graph} onDeleted={() => onOpen('')} onClose={onClose} />
      )}
    </SessionContext.Provider>
  );
}
