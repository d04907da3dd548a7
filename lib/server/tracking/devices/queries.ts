import * as z from 'zod';
import { type Page, instantSchema, pageQuerySchema } from '../../../model/common';
import type { KnownDevice } from '../../../model/device';
import { type Db, rowsOf } from '../../platform/db/database';
import { Parameters } from '../../platform/db/parameters';
import { readCursor, toPage } from '../../platform/paging';
import { notFound } from '../../platform/problem';
import { containing } from '../../schema/fragments';
import { catchUp } from '../storage/checkpoint';

const iso = (column: string): string =>
  `to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;

const isoOfMs = (json: string): string => iso(`to_timestamp((${json})::float8 / 1000)`);

/** In the order of `ids`, less those that are not stored. */
export async function findDevices(db: Db, appId: string, ids: string[]): Promise<KnownDevice[]> {
  await catchUp(db, appId);
  return rowsOf<KnownDevice>(
    db,
    `select d.device_id as "deviceId", alias, kind, model, tags, properties, battery, language, permissions,
       token_hash is not null as "hasToken",
       (select type from push_addresses where app_id = $1 and device_id = wanted.id) as "pushType",
       ${iso('created_at')} as "createdAt", ${iso('seen_at')} as "lastSeenAt",
       case when fix_at is not null then json_strip_nulls(json_build_object('timestamp', ${iso('fix_at')},
         'lon', lon, 'lat', lat, 'accuracy', accuracy, 'speed', speed, 'floor', floor)) end as position,
       case when held is not null then json_build_object('timestamp', ${isoOfMs(`held ->> 'time'`)},
         'lon', held -> 'lon', 'lat', held -> 'lat', 'accuracy', held -> 'accuracy') end as "heldFix",
       (select coalesce(json_agg(json_strip_nulls(json_build_object('id', zones.id::text, 'name', zones.name,
           'since', ${isoOfMs(`visit ->> 'since'`)}, 'outsideAt', ${isoOfMs(`visit ->> 'outsideAt'`)}))), '[]')
         from json_array_elements(visits) visit, zones where zones.id = (visit ->> 'zoneId')::bigint) as zones
     from unnest($2::text[]) with ordinality as wanted (id, place)
     cross join lateral (select * from devices where app_id = $1 and device_id = wanted.id limit 1) d
     left join lateral (select * from device_positions where app_id = $1 and device_id = wanted.id limit 1) p on true
     left join lateral (select memory -> 'visits' as visits, memory -> 'held' as held from device_states
       where app_id = $1 and device_id = wanted.id limit 1) s on true
     order by place`,
    [appId, ids],
  );
}

export async function getDevice(db: Db, appId: string, deviceId: string): Promise<KnownDevice> {
  const [device] = await findDevices(db, appId, [deviceId]);
  if (!device) throw notFound('device');
  return device;
}

export const deviceQuerySchema = pageQuerySchema.extend({
  q: z.string().max(200).optional().describe('Part of the id, the alias, the model or a tag.'),
  tag: z.string().optional(),
  order: z.enum(['id', 'recent']).default('id').describe('`recent` puts the last seen first.'),
});

type Search = Pick<z.output<typeof deviceQuerySchema>, 'q' | 'tag'>;

function searchTests(appId: string, { q, tag }: Search, add: Parameters['add']): string[] {
  const searched = `concat_ws(e'\\n', device_id collate "default", alias, model, array_to_string(tags, e'\\n'))`;
  return [
    `app_id = ${add(appId, 'bigint')}`,
    ...(q ? [`${searched} ilike ${add(containing(q), 'text')}`] : []),
    ...(tag ? [`${add(tag, 'text')} = any(tags)`] : []),
  ];
}

export async function searchDeviceIds(db: Db, appId: string, search: Search): Promise<string[]> {
  const { add, values } = new Parameters();
  const where = searchTests(appId, search, add).join(' and ');
  return (await rowsOf<{ id: string }>(db, `select device_id as id from devices where ${where}`, values)).map(
    ({ id }) => id,
  );
}

export async function listDevices(
  db: Db,
  appId: string,
  { q, tag, order, limit, cursor }: z.output<typeof deviceQuerySchema>,
): Promise<Page<KnownDevice>> {
  const [afterId, afterSeen] = readCursor(cursor, z.tuple([z.string(), instantSchema])) ?? [];
  const { add, values } = new Parameters();
  const isRecent = order === 'recent';
  if (isRecent) await catchUp(db, appId);
  const seen = isRecent ? `coalesce(seen_at, 'epoch')` : `'epoch'::timestamptz`;
  const tests = [
    ...searchTests(appId, { q, tag }, add),
    afterId &&
      (isRecent
        ? `(${seen}, device_id) < (${add(afterSeen, 'timestamptz')}, ${add(afterId, 'text')})`
        : `device_id > ${add(afterId, 'text')}`),
  ];
  const rows = await rowsOf<{ id: string; seen: Date }>(
    db,
    `select device_id as id, ${seen} as seen
     from devices ${isRecent ? 'left join device_positions using (app_id, device_id)' : ''}
     where ${tests.filter(Boolean).join(' and ')}
     order by ${isRecent ? 'seen desc, device_id desc' : 'device_id'} limit ${limit + 1}`,
    values,
  );
  const { items, nextCursor } = toPage(rows, limit, (row) => [row.id, row.seen]);
  return {
    items: await findDevices(
      db,
      appId,
      items.map(({ id }) => id),
    ),
    nextCursor,
  };
}
