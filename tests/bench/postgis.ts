import pg from 'pg';
import { cityRings } from './city';
import { startDebianPostgres } from './debian-postgres';

// Its history tables get no index, which favours it.
const SCHEMA = `
  create extension postgis;
  create table zones (id serial primary key, shape geometry(polygon, 4326));
  create index on zones using gist (shape);
  create table presence (device_id text collate "C" primary key, zone_ids int[], seen_at timestamptz) with (fillfactor = 50);
  create table fixes (device_id text, at timestamptz, lon float8, lat float8);
  create table events (device_id text, zone_id int, type text, at timestamptz)`;

const INGEST = `
  with fix as materialized (
    select device_id, to_timestamp(ms / 1000) as at, lon, lat,
      array(select id from zones where st_covers(shape, st_point(lon, lat, 4326))) as zone_ids,
      coalesce((select zone_ids from presence where device_id = sent.device_id), '{}') as old_ids
    from unnest($1::text[], $2::float8[], $3::float8[], $4::float8[]) as sent (device_id, ms, lon, lat)),
  history as (insert into fixes select device_id, at, lon, lat from fix),
  state as (
    insert into presence select device_id, zone_ids, at from fix
    on conflict (device_id) do update set zone_ids = excluded.zone_ids, seen_at = excluded.seen_at)
  insert into events
  select device_id, id, 'enter', at from fix, unnest(zone_ids) id where id <> all(old_ids)
  union all
  select device_id, id, 'exit', at from fix, unnest(old_ids) id where id <> all(zone_ids)`;

/** The baseline: one durable, prepared statement for each request, with no HTTP and no campaigns. */
export async function startPostgis(city) {
  const { address, pool, stop } = await startDebianPostgres();
  await pool.query(SCHEMA);
  const shapes = cityRings(city).map(
    (ring) => `SRID=4326;POLYGON((${ring.map((corner) => corner.join(' '))}))`,
  );
  await pool.query('insert into zones (shape) select unnest($1::text[])::geometry', [shapes]);
  return {
    analyse: () => pool.query('analyze'),
    prepare: (fixes) =>
      ['deviceId', 'timestamp', 'lon', 'lat'].map((field) => `{${fixes.map((fix) => fix[field])}}`),
    async open() {
      const client = new pg.Client(address);
      await client.connect();
      await client.query('set plan_cache_mode = force_generic_plan; set enable_seqscan = off');
      return {
        send: (values) => client.query({ name: 'ingest', text: INGEST, values }),
        close: () => client.end(),
      };
    },

    stop,
  };
}
