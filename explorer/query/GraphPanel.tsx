import { useEffect, useState } from 'preact/hooks';
import type { Graph, Index } from '../api/graphs.js';
import { buildIndex, isUnderWay } from '../api/jobs.js';
import { Failure } from '../parts/Failure.js';
import { JobProgress, useJob } from '../parts/JobProgress.js';
import { counted } from '../parts/words.js';
import { useRefusal } from '../session/session.js';
import { useAction } from '../state/useAction.js';
import type { Watch } from '../state/useLive.js';
import type { Load } from '../state/useLoad.js';

const STATES: Record<Index['status'], [text: string, action?: string]> = {
  NONE: ['No index. Searches work, and one makes them faster.', 'Build index'],
  BUILDING: ['The index is being built.'],
  FRESH: ['The index is fresh.'],
  STALE: ['The database may have changed since the index was checked.', 'Check index'],
};

interface Props {
  name: string;
  graph: Load<Graph>;
  watch: Watch;
}

export function GraphPanel({ name, graph, watch }: Props) {
  const { value } = graph;
  return (
    <section aria-label="Graph">
      <h2>Graph</h2>
      {graph.loading && <p class="hint">Counting…</p>}
      <Failure error={graph.error} retry={graph.reload} />
      {watch.error && <p class="hint">Whether the graph has changed is not known.</p>}
      {value && (
        <p>
          {counted(value.vertexCount, 'vertex', 'vertices')}, {counted(value.edgeCount, 'edge')},{' '}
          {counted(value.layers.length, 'layer')}
        </p>
      )}
      <label class="inline hint">
        <input
          type="checkbox"
          checked={watch.isFollowing}
          onChange={({ currentTarget }) => watch.setFollowing(currentTarget.checked)}
        />
        Follow changes{!watch.isFollowing && ': off, so the page may be out of date'}
      </label>
      {watch.index && !watch.error && <IndexState name={name} index={watch.index} reload={watch.reload} />}
      {value && value.warnings.length > 0 && (
        <details>
          <summary>{counted(value.warnings.length, 'warning')}</summary>
          {value.warnings.map((warning) => (
            <p key={warning} class="warning">
              {warning}
            </p>
          ))}
        </details>
      )}
    </section>
  );
}

function IndexState({ name, index, reload }: { name: string; index: Index; reload: () => void }) {
  // The id outlasts the job, so that a failure can still be shown.
  const [id, setId] = useState<string>();
  const running = index.job?.id;
  useEffect(() => {
    if (running) setId(running);
  }, [running]);
  const job = useJob(id);
  const isRunning = job.value ? isUnderWay(job.value) : job.loading;
  // biome-ignore lint/correctness/useExhaustiveDependencies: once, when the job ends
  useEffect(() => {
    if (id && !isRunning) reload();
  }, [id, isRunning]);

  const refusal = useRefusal('MANAGE');
  const starting = useAction();
  const start = () => starting.run(async () => setId(await buildIndex(name)));
  const [text, action] = STATES[index.status];
  const label = index.maxKByLambda ? 'Checking the index' : 'Building the index';
  if (id && isRunning) return <JobProgress id={id} job={job.value} label={label} />;
  return (
    <>
      <p class="index hint" role="status" data-status={index.status}>
        {text}
      </p>
      {action && !refusal && (
        <button type="button" disabled={starting.busy} onClick={start}>
          {action}
        </button>
      )}
      <Failure error={starting.error ?? (action && job.value?.error ? new Error(job.value.error) : undefined)} />
    </>
  );
}
