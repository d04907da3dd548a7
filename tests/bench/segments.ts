import pg from 'pg';
import { reachDatabase } from '../../lib/server/embedded';
import { readSettings } from '../../lib/server/settings';
import { campaignFor, circle } from '../support/places';
import { startServerProcess } from '../support/server-process';
import { median, millisecondsOf, repeated, report, whole } from './figures';

const [ZONES, DEVICES, VISITS, DAY] = [100, 50_000, 2_500_000, 86_400];

/** Thirty days of visits, in time order. They are written straight to the tables, as only reading is measured. */
async function generate(db: pg.Client, appId: string, zoneId: string, campaignId: string) {
  await db.query(`
    insert into devices (app_id, device_id, kind, tags, properties)
      select ${appId}, 'device-' || n, 'phone', case when n % 3 = 0 then '{member}' else '{}' end::text[], '{}'
      from generate_series(0, ${DEVICES - 1}) n;
    select setseed(0.5);
    create temporary table visits as
      select n, ${zoneId} + floor(random() * ${ZONES})::int as zone_id, 'device-' || floor(random() * ${DEVICES}) as device_id,
        now() - interval '30 days' * (1 - n::float8 / ${VISITS}) as ended, floor(random() * 3600000) as dwell_ms
      from generate_series(1, ${VISITS}) n;
    insert into events (app_id, id, zone_id, device_id, received_at, type, at, dwell_ms)
      select ${appId}, 2 * n + step, zone_id, device_id, ended, event.type::event_type, event.at, event.dwell_ms from visits,
        lateral (values (0, 'enter', ended - dwell_ms * interval '1 ms', null), (1, 'exit', ended, dwell_ms)) event (step, type, at, dwell_ms);
    insert into decisions (app_id, id, zone_id, device_id, received_at, at, trigger, campaign_ids, outcomes)
      select ${appId}, n, zone_id, device_id, ended, ended, 'enter', '{${campaignId}}', array[n % 4] from visits`);
  await db.query('vacuum analyze devices, events, decisions');
}

export async function benchSegments() {
  const server = await startServerProcess();
  const database = await reachDatabase(readSettings({ DATA_DIR: server.dataDir }));
  const db = new pg.Client(database.url);
  try {
    await db.connect();
    const app = await server.createApp('Segments (simulated)');
    const zoneIds = await repeated(ZONES, async (index) => {
      const tags = index < 10 ? ['all', 'ten'] : ['all'];
      return (await app.post('/zones', { name: `Zone ${index}`, tags, fences: [circle(index * 300)] })).id;
    });
    const [regionId] = zoneIds.map(String);
    const campaignId = (await app.post('/campaigns', campaignFor([regionId]))).id;
    await generate(db, app.id, regionId, campaignId);
    const visits = (zoneTag: string, days: number) => ({
      filterType: 'VISITS',
      zoneTag,
      minVisits: 8,
      withinSeconds: days * DAY,
    });
    const cases = {
      'one zone, 10 minutes or more, in 30 days': [
        { filterType: 'IN_BETWEEN', regionId, withinSeconds: 30 * DAY, minDwell: 600_000 },
      ],
      'tagged, in 10 zones in 30 days, but not one in 7': [
        { filterType: 'TAGS', tags: 'member' },
        { filterType: 'IN_BETWEEN', zoneTag: 'ten', withinSeconds: 30 * DAY },
        { filterType: 'OUT_BETWEEN', regionId, withinSeconds: 7 * DAY },
      ],
      '8 visits to any of 100 zones in 7 days': [visits('all', 7)],
      '8 visits to any of 100 zones in 30 days': [visits('all', 30)],
      'sent a campaign twice, of 2.5 million decisions': [
        { filterType: 'CAMPAIGN', campaignId, operator: 'at_least', times: 2 },
      ],
    };
    for (const [name, filters] of Object.entries(cases)) {
      const times = await repeated(5, () => millisecondsOf(() => app.post('/segments/count', { filters })));
      report(`Count over 5 million events: ${name}`, `${whole(median(times))} ms`);
    }
  } finally {
    await db.end();
    await database.stop();
    await server.remove();
  }
}
