// What is exported. Warehouses rely on the names and types, so add columns at the end and change none.

import type { Geometry } from 'geojson';
import { writeWkt } from '../../../formats/cells/wkt';
import { fenceToGeometry } from '../../../formats/zones/fences';
import type { Fence } from '../../../model/fence';
import { NO_ZONE, OUTCOMES } from '../../../model/vocabulary';
import { firedMessagesSql, ownMessagesSql } from '../../tracking/ledger/ledger-sql';
import type { Column, Table } from './table';

const column =
  (type: Column['type']) =>
  (name: string, sql = `t.${name}`): Column => ({ name, type, sql });
const integer = column('integer');
const number = column('number');
const boolean = column('boolean');
const text = column('text');
const timestamp = column('timestamp');

const HISTORY_BATCH_ROWS = 16_384;
const APP = integer('app_id', '$1::bigint');
const TIMES = [timestamp('occurred_at', 't.at'), timestamp('received_at')];
const ZONE = [integer('zone_id', `nullif(t.zone_id, ${NO_ZONE})`), text('zone_name', 'z.name')];

const events: Table = {
  name: 'events',
  columns: [
    ...[APP, integer('id'), ...TIMES, text('type'), text('device_id'), ...ZONE],
    ...[integer('dwell_ms', 'round(t.dwell_ms)'), text('reason'), text('direction')],
  ],
  source: (within) =>
    `events t left join zones z on z.app_id = $1 and z.id = t.zone_id where t.app_id = $1 and ${within('t.at')}`,
  time: 't.at',
  order: 't.at, t.id',
  batchRows: HISTORY_BATCH_ROWS,
  stillHeld: 'exists (select from events where app_id = $1 and id = old.id::bigint)',
};

const detail = (name: string): string => `(t.details -> (place::int - 1) ->> '${name}')`;

const decisions: Table = {
  name: 'decisions',
  columns: [
    ...[APP, text('id', `t.id || '-' || place`), ...TIMES, text('trigger'), text('device_id'), ...ZONE],
    ...[integer('campaign_id', 'campaign'), text('campaign_name', 'c.name')],
    text('outcome', `('{${OUTCOMES.join()}}'::text[])[code + 1]`),
    ...[text('cause', detail('cause')), integer('variant', detail('variant'))],
  ],
  source: (within) =>
    `decisions t cross join unnest(campaign_ids, outcomes) with ordinality verdict (campaign, code, place)
       left join zones z on z.app_id = $1 and z.id = t.zone_id left join campaigns c on c.app_id = $1 and c.id = campaign
     where t.app_id = $1 and ${within('t.at', 't.id')}`,
  time: 't.at',
  id: 't.id',
  order: 't.id, place',
  batchRows: HISTORY_BATCH_ROWS,
  stillHeld: `exists (select from decisions where app_id = $1 and id = split_part(old.id, '-', 1)::bigint)`,
};

const LEDGER = `"deviceId" as device_id, id, source, "campaignId" as campaign_id, "broadcastId" as broadcast_id,
  "zoneId" as zone_id, at, received_at, actions, channel, state, reason`;
const worded = (part: string): string =>
  `jsonb_path_query_first(t.actions::jsonb, '$[*] ? (@.type == "message").${part}') #>> '{}'`;

const messages: Table = {
  name: 'messages',
  columns: [
    ...[APP, text('id'), ...TIMES, text('source'), text('device_id'), ...ZONE],
    ...[integer('campaign_id'), text('campaign_name', 'c.name'), integer('broadcast_id')],
    ...[text('title', worded('title')), text('text', worded('text'))],
    ...[text('channel'), text('state'), text('reason')],
  ],
  source: (within) =>
    `(select decision_id, ${LEDGER} from (${firedMessagesSql(`d.contents is not null and ${within('d.at', 'd.id')}`)}) fired
      union all select null, ${LEDGER} from (${ownMessagesSql(within('at'))}) own) t
     left join zones z on z.app_id = $1 and z.id = t.zone_id left join campaigns c on c.app_id = $1 and c.id = t.campaign_id`,
  time: 't.at',
  id: 't.decision_id',
  order: 't.at, t.device_id, t.id',
  batchRows: HISTORY_BATCH_ROWS,
  // A campaign's message is held for as long as its decision is.
  stillHeld: `(exists (select from messages where app_id = $1 and device_id = old.device_id and id = old.id and source <> 'campaign')
    or exists (select from (${firedMessagesSql('d.device_id = old.device_id and d.at = old.at')}) fired where fired.id = old.id))`,
};

function fencesAsWkt(json: string): string | null {
  const geometries = (JSON.parse(json) as Fence[]).map(fenceToGeometry);
  const whole: Geometry | undefined =
    geometries.length > 1 ? { type: 'GeometryCollection', geometries } : geometries[0];
  return whole ? writeWkt(whole) : null;
}

const zones: Table = {
  name: 'zones',
  columns: [
    ...[APP, integer('id'), text('name'), text('external_id'), text('area_type')],
    ...[text('tags', 'to_json(t.tags)'), text('properties'), integer('capacity')],
    ...[
      integer('venue_id'),
      text('venue_name', 'v.name'),
      number('floor'),
      text('time_zone'),
      boolean('enabled'),
    ],
    ...[{ ...text('wkt', 't.fences'), convert: fencesAsWkt }, text('fences')],
    ...[timestamp('created_at'), timestamp('updated_at'), timestamp('deleted_at')],
  ],
  source: (within) =>
    `zones t left join venues v on v.id = t.venue_id where t.app_id = $1 and ${within('t.created_at')}`,
  time: 't.created_at',
  order: 't.id',
  // One zone's shape can be a megabyte.
  batchRows: 200,
};

export const TABLES = [events, decisions, messages, zones];
