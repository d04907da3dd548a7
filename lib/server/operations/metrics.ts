import { Counter, Gauge, Registry } from 'prom-client';
import { type Database, type Db, rowsOf } from '../platform/db/database';
import { routeNeeding } from '../platform/http/route';
import type { Ingest } from '../tracking/ingest/ingest';

const route = routeNeeding<{ db: Database; registry: Registry }>();

/** A metric whose samples are read afresh for each scrape. */
function sampled(
  registry: Registry,
  name: string,
  help: string,
  samples: () => [app: string | null, value: number][],
): void {
  const Kind = name.endsWith('_total') ? Counter : Gauge;
  const collect = (): void => {
    metric.reset();
    for (const [app, value] of samples()) metric.inc(app ? { app } : {}, value);
  };
  const metric: Counter | Gauge = new Kind({
    name,
    help,
    labelNames: ['app'],
    registers: [registry],
    collect,
  });
}

export function queuedIn(ingest: Ingest): number {
  return [...ingest.lanes.values()].reduce((sum, lane) => sum + lane.queued, 0);
}

export function addServerMetrics(registry: Registry, waitingCount: () => number, ingest: Ingest): void {
  const add = (name: string, help: string, read: () => number): void =>
    sampled(registry, name, help, () => [[null, read()]]);
  add('hereabouts_observations_total', 'Observations stored.', () => ingest.observationCount);
  add('hereabouts_ingest_queued', 'Observations waiting for a commit.', () => queuedIn(ingest));
  add('hereabouts_database_waiting', 'Queries waiting for a connection.', waitingCount);
  add('process_cpu_seconds_total', 'Processor time used.', () => {
    const { user, system } = process.cpuUsage();
    return (user + system) / 1e6;
  });
  add('process_resident_memory_bytes', 'Memory in use.', () => process.memoryUsage.rss());
  add('process_start_time_seconds', 'When the process started.', () => performance.timeOrigin / 1_000);
}

/** A key is told about its own app only, so these are gathered for each caller. */
async function appMetrics(db: Db, appIds: string[] | null): Promise<Registry> {
  const rows = await rowsOf<{ app: string; events: number; visits: number; pending: number }>(
    db,
    `select app_id as app, last_event_id::float8 as events,
       (select count(*)::int from presence where app_id = clock.app_id) as visits,
       (select count(*)::int from webhook_messages where app_id = clock.app_id and status = 'pending'
         and (webhook_id is not null or type = 'alert.callback')) as pending
     from app_clocks clock where $1::bigint[] is null or app_id = any($1)`,
    [appIds],
  );
  const registry = new Registry();
  const add = (name: string, help: string, column: 'events' | 'visits' | 'pending'): void =>
    sampled(registry, name, help, () => rows.map((row) => [row.app, row[column]]));
  add('hereabouts_events_total', 'Zone events, across all servers.', 'events');
  add('hereabouts_open_visits', 'Visits in progress.', 'visits');
  add('hereabouts_webhook_messages_pending', 'Webhook messages not yet delivered.', 'pending');
  return registry;
}

const metrics = route(
  'GET /metrics',
  {
    summary: 'Prometheus metrics for this server and for the key’s app',
    scope: 'root',
    permission: 'metrics:read',
    reply: 'text/plain',
  },
  async ({ caller }, { db, registry }) => {
    const appIds = caller.type === 'user' ? caller.appIds : caller.type === 'key' ? [caller.appId] : [];
    const all = Registry.merge([registry, await appMetrics(db, appIds)]);
    return new Response(await all.metrics(), {
      headers: { 'content-type': all.contentType, 'cache-control': 'no-store' },
    });
  },
);

export const metricsRoutes = [metrics];
