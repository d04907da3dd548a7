import { rowsOf } from '../db/database';
import type { Feature } from '../feature';
import { route } from '../http/route';
import type { Services } from '../services';
import { metric, requestMetrics } from './exposition';
import { requestTallies } from './tallies';

function serverMetrics({ ingest, db }: Services): string[] {
  const { user, system } = process.cpuUsage();
  const queued = [...ingest.lanes.values()].reduce((sum, lane) => sum + lane.queued, 0);
  return [
    metric('hereabouts_observations_total', 'counter', 'Observations stored.', ingest.observationCount),
    metric('hereabouts_ingest_queued', 'gauge', 'Observations waiting for a commit.', queued),
    metric(
      'hereabouts_database_waiting',
      'gauge',
      'Queries waiting for a connection.',
      db.$client.waitingCount,
    ),
    metric('process_cpu_seconds_total', 'counter', 'Processor time used.', (user + system) / 1e6),
    metric('process_resident_memory_bytes', 'gauge', 'Memory in use.', process.memoryUsage.rss()),
    metric(
      'process_start_time_seconds',
      'gauge',
      'When the process started.',
      performance.timeOrigin / 1_000,
    ),
  ];
}

/** A key is told about its own app only. */
async function appMetrics({ db }: Services, appIds: string[] | null): Promise<string[]> {
  const rows = await rowsOf<{ app: string; events: number; visits: number; pending: number }>(
    db,
    `select app_id as app, last_event_id::float8 as events,
       (select count(*)::int from presence where app_id = clock.app_id) as visits,
       (select count(*)::int from webhook_messages where app_id = clock.app_id and status = 'pending') as pending
     from app_clocks clock where $1::bigint[] is null or app_id = any($1)`,
    [appIds],
  );
  const perApp = (
    name: string,
    type: string,
    help: string,
    column: 'events' | 'visits' | 'pending',
  ): string =>
    metric(
      name,
      type,
      help,
      rows.map((row) => [{ app: row.app }, row[column]]),
    );
  return [
    perApp('hereabouts_events_total', 'counter', 'Zone events, across all servers.', 'events'),
    perApp('hereabouts_open_visits', 'gauge', 'Visits in progress.', 'visits'),
    perApp('hereabouts_webhook_messages_pending', 'gauge', 'Webhook messages not yet delivered.', 'pending'),
  ];
}

const metrics = route(
  'GET /metrics',
  {
    summary: 'Prometheus metrics for this server and for the key’s app',
    scope: 'root',
    permission: 'metrics:read',
    reply: 'text/plain',
  },
  async ({ services, caller }) => {
    const appIds = caller.type === 'user' ? caller.appIds : caller.type === 'key' ? [caller.appId] : [];
    const parts = [
      ...requestMetrics(requestTallies(services).byRoute),
      ...serverMetrics(services),
      ...(await appMetrics(services, appIds)),
    ];
    const headers = {
      'content-type': 'text/plain; version=0.0.4; charset=utf-8',
      'cache-control': 'no-store',
    };
    return new Response(parts.join(''), { headers });
  },
);

export const metricsFeature = { routes: [metrics] } satisfies Feature;
