import type { Memory } from '../../../engine/state';
import type { Removal } from './chunks';

export interface RetentionRule extends Removal {
  /** Which of the app's periods applies. `$2` is the time at which that period began. */
  period: 'fixes' | 'lastPosition' | 'events';
}

const VISITS = `jsonb_array_elements(t.memory::jsonb #> '{history,visits}') with ordinality past (visit, place)`;
const VISIT_END = `to_timestamp((visit ->> 2)::float8 / 1000)`;

/** A remembered visit has no arrival time of its own, so it goes when the event that ended it has gone. */
const IS_FORGOTTEN = `${VISIT_END} < $2 and not exists (
  select from events where app_id = t.app_id and device_id = t.device_id and at = ${VISIT_END})`;

/** Takes these parts out of the memory of devices that have sent nothing for the period. The engine drops them for the rest. */
function silentMemory(period: RetentionRule['period'], parts: (keyof Memory)[]): RetentionRule {
  const names = `'{${parts.join()}}'::text[]`;
  return {
    table: 'device_states',
    period,
    where: `t.memory::jsonb ?| ${names} and exists (
      select from device_positions where app_id = t.app_id and device_id = t.device_id and arrived_at < $2)`,
    set: `memory = (t.memory::jsonb - ${names})::json`,
  };
}

const ACTIONS = 'json_array_elements(t.waiting) action';
const IS_OLD_ACTION = `(action ->> 'timestamp')::timestamptz < $2`;

/**
 * What retention removes, in order. Any new table that holds history belongs here: a test fails for a table with a
 * `device_id` that is neither here nor in `KEPT_UNTIL_ERASED`.
 */
export const RETENTION_RULES: RetentionRule[] = [
  { table: 'tracks', period: 'fixes', where: 'received_at < $2', firstBy: 'received_at' },
  {
    table: 'device_positions',
    period: 'fixes',
    where: 'tail_since < $2',
    set: `tail = '', tail_since = null, tail_first = null, tail_last = null`,
  },
  {
    table: 'device_positions',
    period: 'lastPosition',
    // A device that now only hears beacons keeps arriving, while its last fix grows old.
    where: 'arrived_at - (seen_at - fix_at) < $2',
    set: 'fix_at = null, lon = null, lat = null, accuracy = null, floor = null, speed = null',
  },
  silentMemory('lastPosition', ['signals', 'held', 'nearLines']),
  ...['events', 'decisions'].map((table): RetentionRule => ({
    table,
    period: 'lastPosition',
    where: 'fix is not null and received_at < $2',
    set: 'fix = null',
  })),
  { table: 'events', period: 'events', where: 'received_at < $2', firstBy: 'id' },
  { table: 'decisions', period: 'events', where: 'received_at < $2', firstBy: 'id' },
  {
    table: 'decision_counts',
    period: 'events',
    // Counts are filed by the decisions' own time, so those of a replayed recording stay while its decisions do.
    where: `case when quarter < $2 then quarter + interval '15 minutes' <=
      (select coalesce(min(at), $2) from decisions where app_id = $1) else false end`,
  },
  {
    table: 'device_states',
    period: 'events',
    where: `exists (select from ${VISITS} where ${IS_FORGOTTEN})`,
    set: `memory = jsonb_set(t.memory::jsonb, '{history,visits}',
      (select coalesce(jsonb_agg(visit order by place), '[]') from ${VISITS} where not (${IS_FORGOTTEN})))::json`,
  },
  silentMemory('events', ['touches', 'lapsed', 'leftAt', 'earned']),
  {
    table: 'device_states',
    period: 'events',
    where: `exists (select from ${ACTIONS} where ${IS_OLD_ACTION})`,
    set: `waiting = (select json_agg(action) from ${ACTIONS} where not ${IS_OLD_ACTION})`,
  },
  { table: 'in_app_events', period: 'events', where: 'received_at < $2' },
  { table: 'notification_receipts', period: 'events', where: 'received_at < $2' },
  { table: 'messages', period: 'events', where: 'received_at < $2' },
  { table: 'dropped_points', period: 'lastPosition', where: 'received_at < $2' },
  {
    table: 'device_import_steps',
    period: 'events',
    where: 'import_id in (select id from imports where app_id = $1 and created_at < $2)',
  },
  { table: 'imports', period: 'events', where: `kind = 'device' and created_at < $2` },
  { table: 'alerts', period: 'events', where: 'at < $2' },
  { table: 'incidents', period: 'events', where: 'ended_at < $2' },
  {
    table: 'counter_readings',
    period: 'events',
    // Each zone keeps the last of them, from which the later ones count on.
    where: `at < $2 and exists (select from counter_readings later
      where app_id = t.app_id and zone_id = t.zone_id and later.at > t.at and later.at < $2)`,
  },
  { table: 'webhook_messages', period: 'events', where: 'created_at < $2' },
];

/** These say how a device is now, not where it has been. */
export const KEPT_UNTIL_ERASED = [
  'devices',
  'presence',
  'alert_latches',
  'webhook_segment_members',
  'push_addresses',
  'broadcast_targets',
  'history_devices',
];
