import pg from 'pg';
import { OUTCOMES } from '../../lib/model/vocabulary';
import { reachDatabase } from '../../lib/server/platform/embedded';
import { readSettings } from '../../lib/server/platform/settings';
import { campaignFor, point } from '../support/places';
import { startServerProcess } from '../support/server-process';
import { millisecondsOf, report, whole } from './figures';

export interface MonthSize {
  events: number;
  zones: number;
  devices: number;
}

/**
 * Thirty days of visits, in time order, each with a decision. A fifth of the devices are held out, a tenth of the sends
 * are opened, and there are 100,000 in-app events. They are written straight to the tables, as only reading is measured.
 */
export async function writeMonth(
  db: pg.Client,
  size: MonthSize,
  appId: string,
  firstZoneId: string,
  campaignId: string,
) {
  const count = size.events / 2;
  const pick = (seed: number, among: number) => `abs(hashint4extended(n, ${seed}) % ${among})`;
  const visits = `(select n, ${firstZoneId} + ${pick(1, size.zones)} as zone_id, 'device-' || ${pick(2, size.devices)} as device_id,
      date_trunc('second', now()) - interval '1 ms' * floor(2592e6::float8 * (${count} - n) / ${count}) as ended,
      ${pick(3, 3_600_000)}::float8 as dwell_ms
    from (select generate_series(1, ${count}) as n) numbers offset 0) visits`;
  const { rows: indexes } = await db.query(`
    select coalesce('alter table ' || conrelid::regclass || ' drop constraint ' || conname, 'drop index ' || indexrelid::regclass) as off,
      coalesce('alter table ' || conrelid::regclass || ' add constraint ' || conname || ' ' || pg_get_constraintdef(c.oid),
        pg_get_indexdef(indexrelid)) as on
    from pg_index left join pg_constraint c on conindid = indexrelid where indrelid in ('events'::regclass, 'decisions'::regclass)`);
  await db.query(`
    set maintenance_work_mem = '1GB';
    ${indexes.map(({ off }) => off).join(';')};
    insert into devices (app_id, device_id, kind, tags, properties)
      select ${appId}, 'device-' || n, 'phone', case when n % 3 = 0 then '{member}' else '{}' end::text[],
        jsonb_build_object('tier', 'Tier ' || n % 5)
      from generate_series(0, ${size.devices - 1}) n;
    insert into events (app_id, id, zone_id, device_id, received_at, type, at, dwell_ms)
      select ${appId}, 2 * n + step, zone_id, device_id, ended, event.type, event.at, event.dwell_ms from ${visits},
        lateral (values (0, 'enter'::event_type, ended - dwell_ms * interval '1 ms', null), (1, 'exit', ended, dwell_ms)) event (step, type, at, dwell_ms);
    insert into decisions (app_id, id, zone_id, device_id, received_at, at, trigger, campaign_ids, outcomes)
      select ${appId}, n, zone_id, device_id, ended, ended, 'enter', '{${campaignId}}',
        array[case when n % 4 = 0 and right(device_id, 1) in ('0', '5') then ${OUTCOMES.indexOf('holdout')} else n % 4 end]
      from ${visits};
    insert into notification_receipts (app_id, device_id, firing_id, campaign_id, zone_id, fired_at, shown_at, opened_at)
      select app_id, device_id, id, ${campaignId}, zone_id, at, at, at from decisions where id % 40 = 0 and outcomes[1] = 0;
    insert into in_app_events (app_id, device_id, event_id, action_name, at)
      select ${appId}, device_id, id, 'view', at from decisions where id % ${count / 100_000} = 0;
    ${indexes.map(({ on }) => on).join(';')};
    update app_clocks set last_event_id = ${size.events + 1}, last_decision_id = ${count}`);
  await db.query('vacuum analyze devices, events, decisions, notification_receipts, in_app_events');
}

/** The first tenth of the zones have the tag `tenth`. */
async function addZones(app, count: number) {
  const features = Array.from({ length: count }, (_, index) => {
    const corner = (east: number, north: number) =>
      point((index % 100) * 300 + east, Math.floor(index / 100) * 300 + north);
    const ring = [
      corner(-100, -100),
      corner(100, -100),
      corner(100, 100),
      corner(-100, 100),
      corner(-100, -100),
    ];
    return {
      type: 'Feature',
      properties: { name: `Zone ${index}`, tags: index < count / 10 ? ['all', 'tenth'] : ['all'] },
      geometry: { type: 'Polygon', coordinates: [ring] },
    };
  });
  await app.post('/zones/import?filename=zones.geojson', { type: 'FeatureCollection', features });
  return (await app.all('/zones')).map(({ id }) => id).sort((a, b) => a - b);
}

/** Runs `work` against a new server with a month of history, once that has been rolled up. */
export async function withMonthServer(size: MonthSize, work) {
  const server = await startServerProcess();
  try {
    const app = await server.createApp('A month of visits (simulated)');
    const zoneIds = await addZones(app, size.zones);
    const campaignId = (await app.post('/campaigns', campaignFor([zoneIds[0]]))).id;
    await server.stop();
    const database = await reachDatabase(readSettings({ DATA_DIR: server.dataDir }));
    const db = new pg.Client(database.url);
    try {
      await db.connect();
      await writeMonth(db, size, app.id, zoneIds[0], campaignId);
    } finally {
      await db.end();
      await database.stop();
    }
    console.log(
      `${whole(size.events)} events in 30 days, ${whole(size.zones)} zones, ${whole(size.devices)} devices`,
    );
    await server.start();
    const buildMs = await millisecondsOf(async () => {
      while ((await app.send('GET', '/insights/zones')).status === 503);
    });
    report('Rolling it all up, with a report waiting', `${whole(buildMs / 1_000)} s`);
    await work({ server, app, zoneIds, campaignId });
  } finally {
    await server.remove();
  }
}
