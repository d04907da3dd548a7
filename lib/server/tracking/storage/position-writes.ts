import { blobs, floats, instants, texts } from '../../platform/db/binary-arrays';
import type { Tx } from '../../platform/db/database';
import type { Whereabouts } from './record';

/** Where a device has got to since the last checkpoint, and what it sent on the way. */
export interface Journey extends Whereabouts {
  deviceId: string;
  /** Packed entries; when the first of them arrived; and the earliest and latest times among them. */
  sent: Buffer;
  since: number;
  first: number;
  last: number;
}

/** A longer tail makes every update dearer, and a shorter one makes more rows in `tracks`. */
const LONGEST_TAIL_BYTES = 320;

const TIMES: Record<string, (journey: Journey) => number | null | undefined> = {
  seen_at: ({ newest }) => newest,
  arrived_at: ({ arrivedAt }) => arrivedAt,
  heard_at: ({ heardAt }) => heardAt || null,
  fix_at: ({ fix }) => fix?.time,
};
const NUMBERS: typeof TIMES = {
  pace_ms: ({ paceMs }) => paceMs,
  ...Object.fromEntries(
    (['lon', 'lat', 'accuracy', 'floor', 'speed', 'battery'] as const).map((name) => [
      name,
      ({ fix }: Journey) => fix?.[name],
    ]),
  ),
};
const SPAN: typeof TIMES = Object.fromEntries(
  (['since', 'first', 'last'] as const).map((name) => [
    name,
    (journey: Journey) => (journey.sent.length > 0 ? journey[name] : null),
  ]),
);

const SENT = [
  'device_id text',
  'sent bytea',
  ...Object.keys({ ...TIMES, ...SPAN }).map((name) => `${name} timestamptz`),
  ...Object.keys(NUMBERS).map((name) => `${name} float8`),
].map((column, index) =>
  column.replace(/(\w+) (\w+)/, (_all, name, type) => `unnest($${index + 2}::${type}[]) as ${name}`),
);

const KEPT = [...Object.keys({ ...TIMES, ...NUMBERS }), 'tail', 'tail_since', 'tail_first', 'tail_last'];

const inTail = (joined: string, alone: string, emptied = 'null'): string =>
  `case when is_old then ${alone} when is_full then ${emptied} else ${joined} end`;

/**
 * What was sent joins the device's tail, and a full tail moves to `tracks`. Retention removes a row of `tracks` whole, so
 * an old tail moves by itself. An upsert would lock each row before updating it, which is a second write; going by row
 * address keeps this to one index look-up for each device.
 */
const POSITIONS = `with met as materialized (
    select sent.*, old.ctid as address, coalesce(old.tail, '') as old_tail, old.tail_since as old_since,
      old.tail_first as old_first, old.tail_last as old_last, old.tail_since < since - interval '1 hour' as is_old,
      coalesce(length(old.tail), 0) + length(sent) > ${LONGEST_TAIL_BYTES} as is_full
    from (select ${SENT.join()}) sent left join lateral (
      select ctid, * from device_positions where app_id = $1 and device_id = sent.device_id limit 1) old on true),
  next as not materialized (
    select *, ${inTail('old_tail || sent', 'sent', "''")} as tail, ${inTail('least(old_since, since)', 'since')} as tail_since,
      ${inTail('least(old_first, first)', 'first')} as tail_first, ${inTail('greatest(old_last, last)', 'last')} as tail_last
    from met),
  spilt as (
    insert into tracks (app_id, device_id, first_at, last_at, received_at, data)
    select $1, device_id, old_first, old_last, old_since, old_tail from met where is_old
    union all
    select $1, device_id, least(old_first, first), greatest(old_last, last), least(old_since, since), old_tail || sent
    from met where is_full and is_old is not true),
  known as (
    update device_positions set ${KEPT.map((name) => `${name} = next.${name}`).join()}
    from next where device_positions.ctid = address)
  insert into device_positions (app_id, device_id, ${KEPT.join()})
  select $1::bigint, device_id, ${KEPT.join()} from next where address is null`;

/** The caller must hold the app's checkpoint. */
export async function storeJourneys(tx: Tx, appId: string, journeys: Journey[]): Promise<void> {
  await tx.$client.query(POSITIONS, [
    appId,
    texts(journeys, ({ deviceId }) => deviceId),
    blobs(journeys, ({ sent }) => sent),
    ...Object.values({ ...TIMES, ...SPAN }).map((pick) => instants(journeys, pick)),
    ...Object.values(NUMBERS).map((pick) => floats(journeys, pick)),
  ]);
}
