import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { Service } from '../../src/service/service.js';

const SECONDS = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60];

let processMetrics: Registry | undefined;

/** No label holds a user's text, so the number of series is bounded. */
export class Metrics {
  readonly registry: Registry;
  readonly requests: Histogram<'route' | 'status'>;
  readonly errors: Counter<'code'>;
  readonly cleanupFailures: Counter;

  constructor(service: Service, requestsInFlight: () => number) {
    if (!processMetrics) {
      // Its observers cannot be stopped, so a process has one set.
      processMetrics = new Registry();
      collectDefaultMetrics({ register: processMetrics });
    }
    this.registry = Registry.merge([processMetrics]);
    const named = (name: string, help: string) => ({ name: `firmtruss_${name}`, help, registers: [this.registry] });
    const gauge = (name: string, help: string, read: () => number) =>
      new Gauge({
        ...named(name, help),
        collect() {
          this.set(read());
        },
      });

    this.requests = new Histogram({
      ...named('http_request_duration_seconds', 'HTTP requests. The status 499 is a client that left.'),
      labelNames: ['route', 'status'],
      buckets: SECONDS,
    });
    this.errors = new Counter({ ...named('errors_total', 'Errors sent to clients.'), labelNames: ['code'] });
    gauge('http_requests_in_flight', 'HTTP requests being answered.', requestsInFlight);
    gauge('worker_tasks', 'Searches and edits on a worker, or waiting for one.', () => service.load().workerTasks);
    gauge('jobs_running', 'Imports and index builds on this server.', () => service.load().jobs);
    this.cleanupFailures = new Counter(named('cleanup_failures_total', 'Tries of a clean-up task that failed.'));
    gauge(
      'cleanups_failing',
      'Clean-up tasks that failed here, and are still due.',
      () => service.cleanups.failingCount,
    );
    gauge('cache_bytes', "What the main thread's cache of graph data holds.", () => service.load().cacheBytes);

    const searches = new Histogram({
      ...named('search_duration_seconds', 'Reading and computing, of searches that were not answered from the cache.'),
      labelNames: ['algorithm'],
      buckets: SECONDS,
    });
    const verticesRead = new Counter(named('search_vertices_read_total', 'Vertices that searches read from Neo4j.'));
    service.searches.onSearch = (stats) => {
      searches.observe({ algorithm: stats.algorithm ?? 'NONE' }, (stats.readMs + stats.computeMs) / 1000);
      verticesRead.inc(stats.verticesRead);
    };

    const edits = new Counter(named('edits_total', 'Edits that were committed.'));
    const changes = new Counter(named('edit_changes_total', 'Edges and vertices that edits changed.'));
    service.changes.onEdit = ({ changed }) => {
      edits.inc();
      changes.inc(changed);
    };
  }
}
