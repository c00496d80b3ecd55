import { useEffect, useState } from 'preact/hooks';
import { hasToken, onTokenChange } from '../api/client.js';
import { buildIndex, cancelJob, describeJob, isUnderWay, type Job, listImportsUnderWay } from '../api/jobs.js';
import { startImport, type Upload } from '../api/upload.js';
import { useLoad } from '../state/useLoad.js';

/** A job that this tab has started or seen under way. It is SENDING until the server has it, and LOST once that has forgotten it. */
export interface WatchedJob extends Omit<Job, 'id' | 'status'> {
  key: string;
  id?: string;
  status: Job['status'] | 'SENDING' | 'LOST';
  /** These three do not outlast the page. */
  upload?: Upload;
  sending?: AbortController;
  refusal?: Error;
}

export type Jobs = ReturnType<typeof useJobs>;

const STORED = 'firmtruss.jobs';
const MOST_ENDED = 20;
const POLL_MS = 400;
const RETRY_MS = 1500;

export const isRunning = (job: WatchedJob): boolean => job.status === 'SENDING' || isUnderWay(job);

/**
 * The jobs of this tab, the latest first. They outlast dialogs and reloads, and only the server says that one has
 * ended: a poll that fails is tried again. Imports from elsewhere are looked for whenever `occasion` changes.
 */
export function useJobs(occasion: unknown) {
  const [all, setAll] = useState(readStored);
  const update = (key: string, change: Partial<WatchedJob>) =>
    setAll((all) => all.map((job) => (job.key === key ? { ...job, ...change } : job)));
  const add = (job: WatchedJob) =>
    setAll((all) => [job, ...all.filter((other, i) => i < MOST_ENDED || isRunning(other))]);

  useEffect(() => store(all), [all]);
  useEffect(() => onTokenChange(() => hasToken() || setAll([])), []);
  const isSending = all.some(({ status }) => status === 'SENDING');
  useEffect(() => {
    const warn = (event: Event) => event.preventDefault();
    if (isSending) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [isSending]);

  // An upload that is being sent may be among them already, under an id that we have yet to learn.
  useLoad(isSending ? null : occasion, async (signal) => {
    const found = (await listImportsUnderWay(signal)).map((job) => ({ ...job, key: job.id }));
    if (!signal.aborted) setAll((all) => [...found.filter(({ id }) => !all.some((job) => job.id === id)), ...all]);
  });
  const polled = all.filter(isUnderWay);
  const poll = useLoad(
    polled.length > 0 ? polled.map(({ id }) => id) : null,
    async (signal) => {
      for (const { key, id } of polled) update(key, (await describeJob(id as string, signal)) ?? { status: 'LOST' });
    },
    { repeatMs: () => POLL_MS, retryMs: RETRY_MS },
  );

  /** Gives its key. */
  function start(
    job: Pick<WatchedJob, 'kind' | 'graphName' | 'upload'>,
    send: (signal: AbortSignal) => Promise<string>,
  ) {
    const key = `${Date.now()} ${job.kind} ${job.graphName}`;
    const sending = new AbortController();
    add({ ...job, key, sending, status: 'SENDING', phase: null, progress: 0, error: null, report: null });
    send(sending.signal).then(
      (id) => update(key, { id, status: 'QUEUED' }),
      (refusal) => update(key, sending.signal.aborted ? { status: 'CANCELLED' } : { status: 'FAILED', refusal }),
    );
    return key;
  }

  return {
    all,
    /** Why those under way cannot be followed just now. */
    obstacle: poll.error,
    import: (upload: Upload) =>
      start({ kind: 'IMPORT', graphName: upload.graph, upload }, (signal) => startImport(upload, signal)),
    buildIndex: (graphName: string) => start({ kind: 'INDEX', graphName }, () => buildIndex(graphName)),
    cancel: async ({ id, sending }: WatchedJob) => (id ? cancelJob(id) : sending?.abort()),
    clearEnded: () => setAll((all) => all.filter(isRunning)),
  };
}

function readStored(): WatchedJob[] {
  return JSON.parse(sessionStorage.getItem(STORED) ?? '[]');
}

function store(all: WatchedJob[]): void {
  const kept = all.filter(({ id }) => id).map(({ upload, sending, refusal, ...job }) => job);
  try {
    sessionStorage.setItem(STORED, JSON.stringify(kept));
  } catch {
    // The storage is full. After a reload, the server still lists the imports under way.
  }
}
