import type { Rules } from '../../../engine/rules';
import { dueAt } from '../../../engine/sweep';
import { MINUTE_MS } from '../../../model/time';
import { instants, texts } from '../../platform/db/binary-arrays';
import type { DeviceRecord, StoredState } from './record';
import { IF_CLOCK_MOVED_ON, type Write, rowsFrom } from './statement';

const SWEEP_LEEWAY_MS = MINUTE_MS;

const idOf = (record: DeviceRecord): string => record.profile.deviceId;

function profileWrite(records: DeviceRecord[]): Write {
  const profiles = records.map((record) => {
    const json = JSON.stringify({ ...record.profile, tokenHash: record.tokenHash });
    record.profileLength = json.length;
    return json;
  });
  return {
    name: 'profiles',
    text: `insert into devices (app_id, device_id, alias, kind, model, tags, properties, token_hash, language, permissions)
      select $1, * from json_to_recordset($2)
        as profile ("deviceId" text, alias text, kind text, model text, tags text[], properties jsonb, "tokenHash" text,
         language text, permissions jsonb)
      where ${IF_CLOCK_MOVED_ON}
      on conflict (app_id, device_id) do update set (alias, kind, model, tags, properties, token_hash, language, permissions) =
        (excluded.alias, excluded.kind, excluded.model, excluded.tags, excluded.properties, excluded.token_hash,
         excluded.language, excluded.permissions)`,
    values: [`[${profiles.join()}]`],
  };
}

function stateWrite(records: DeviceRecord[]): Write {
  const states = records.map(({ newState }) => newState as StoredState);
  return {
    name: 'states',
    text: `insert into device_states (app_id, device_id, due_at, memory, waiting)
      select $1, id, due_at, memory::json, waiting::json
      from ${rowsFrom('id text', 'due_at timestamptz', 'memory text', 'waiting text')}
      on conflict (app_id, device_id) do update
        set (due_at, memory, waiting) = (excluded.due_at, excluded.memory, excluded.waiting)`,
    values: [
      texts(records, idOf),
      instants(records, (record) => (record.dueAt < Infinity ? record.dueAt : null)),
      texts(states, ({ memory }) => memory),
      texts(states, ({ waiting }) => waiting),
    ],
  };
}

function noteState(record: DeviceRecord, due: number, now: number): void {
  // An early look by the sweep costs less than moving the row in its index at every entry and exit.
  if (due < record.dueAt || record.dueAt <= now + SWEEP_LEEWAY_MS) record.dueAt = due;
  const memory = JSON.stringify(record.memory);
  const waiting = record.waiting && JSON.stringify(record.waiting);
  record.stateLength = memory.length + (waiting?.length ?? 0);
  record.newState = { memory, waiting };
}

/** The writes that store these devices' profiles and states. It leaves each record as it will be once they are committed. */
export function deviceWrites(records: DeviceRecord[], rules: Rules, now: number): Write[] {
  const [profiles, states]: [DeviceRecord[], DeviceRecord[]] = [[], []];
  for (const record of records) {
    if (record.profileChanged) profiles.push(record);
    record.hasNewProfile = record.profileChanged;
    record.isStored ||= record.profileChanged;
    const mustWrite = record.changed || record.dueAt <= now;
    // With nothing changed, only a timer can have come nearer: one that was set while a backlog was arriving.
    if (record.isStored && (mustWrite || record.memory.timers)) {
      const due = dueAt(rules, record, record.arrivedAt);
      if (mustWrite || due < record.dueAt) {
        noteState(record, due, now);
        states.push(record);
      }
    }
    record.profileChanged = record.changed = false;
  }
  const writes: Write[] = [];
  if (profiles.length > 0) writes.push(profileWrite(profiles));
  if (states.length > 0) writes.push(stateWrite(states));
  return writes;
}
