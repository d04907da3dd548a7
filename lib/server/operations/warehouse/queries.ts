import { DAY_MS } from '../../../model/time';
import { type Tx, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import type { Column, Row, Table } from './table';

/** Days of UTC, counted from 1970. Both ends are included. */
export interface Days {
  first: number;
  last: number;
}

/** Tells whether a day's rows have changed: how many there are, and the sum of their hashes. */
export interface Tally {
  rows: number;
  sum: number;
}

export interface StoredDay extends Tally {
  day: number;
  firstId: number | null;
  lastId: number | null;
}

function valueSql({ type, sql }: Column): string {
  if (type === 'timestamp') return epochMs(sql);
  return `(${sql})::${type === 'text' ? 'text' : type === 'boolean' ? 'boolean' : 'float8'}`;
}

const valuesSql = ({ columns }: Table): string =>
  columns.map((column, index) => `${valueSql(column)} as c${index}`).join();

/** A record's hash is linear in its fields' hashes, so two rows that swapped a value would give the same sum. */
const hashSql = ({ columns }: Table): string =>
  `hashint4(hash_record(row(${columns.map((_, index) => `c${index}`).join()})))`;

const during = (time: string, { first, last }: Days): string =>
  `${time} >= to_timestamp(${(first * DAY_MS) / 1_000}) and ${time} < to_timestamp(${((last + 1) * DAY_MS) / 1_000})`;

/** The days on which the app has rows. */
export function surveyDays(tx: Tx, table: Table, appId: string, days: Days): Promise<StoredDay[]> {
  return rowsOf<StoredDay>(
    tx,
    `select day, count(*)::float8 as rows, sum(${hashSql(table)})::float8 as sum,
       min(id)::float8 as "firstId", max(id)::float8 as "lastId"
     from (select floor(${epochMs(table.time)} / ${DAY_MS})::int as day, ${table.id ?? 'null::bigint'} as id, ${valuesSql(table)}
       from ${table.source((time) => during(time, days))}) found
     group by day`,
    [appId],
  );
}

/** The day's rows, a batch at a time, which it adds to `tally`. It must be read within a transaction. */
export async function* readDay(
  tx: Tx,
  table: Table,
  appId: string,
  { day, firstId, lastId }: StoredDay,
  tally: Tally,
): AsyncGenerator<Row[]> {
  const within = (time: string, id?: string): string =>
    during(time, { first: day, last: day }) + (id ? ` and ${id} between ${firstId} and ${lastId}` : '');
  await tx.$client.query(
    `declare day_rows no scroll cursor for select *, ${hashSql(table)}
     from (select ${valuesSql(table)} from ${table.source(within)} order by ${table.order}) found`,
    [appId],
  );
  for (;;) {
    const { rows } = await tx.$client.query<Row>({
      text: `fetch ${table.batchRows} day_rows`,
      rowMode: 'array',
    });
    if (rows.length === 0) return;
    tally.rows += rows.length;
    for (const row of rows) tally.sum += Number(row.pop());
    for (const [index, { convert }] of table.columns.entries())
      if (convert) for (const row of rows) row[index] = convert(String(row[index]));
    yield rows;
  }
}

/**
 * Of rows that were exported at `exportedAt`, those that retention has removed since. Only an erasure removes a device,
 * and one of the same id that was created later is another.
 */
export async function removedByRetention(
  tx: Tx,
  table: Table,
  appId: string,
  rows: Row[],
  exportedAt: number,
): Promise<Row[]> {
  const values = ['id', 'device_id', 'occurred_at'].map((wanted) => {
    const index = table.columns.findIndex(({ name }) => name === wanted);
    return rows.map((row) => row[index]);
  });
  const found = await rowsOf<{ place: number }>(
    tx,
    `select place::int from (select *, timestamptz 'epoch' + time * interval '1 ms' as at
       from unnest($2::text[], $3::text[], $4::float8[]) with ordinality given (id, device_id, time, place)) old
     where case when ${table.stillHeld} then false
       else exists (select from devices where app_id = $1 and device_id = old.device_id and created_at <= $5) end`,
    [appId, ...values, new Date(exportedAt)],
  );
  const places = new Set(found.map(({ place }) => place - 1));
  return rows.filter((_, place) => places.has(place));
}

/** How many of the app's devices have been erased, and the database's time, rounded up. */
export async function readMoment(tx: Tx, appId: string): Promise<{ erasures: number; now: number }> {
  const [moment] = await rowsOf<{ erasures: number; now: number }>(
    tx,
    `select count(*)::int as erasures, ${epochMs('clock_timestamp()')} + 1 as now
     from audit_entries where app_id = $1 and kind = 'device' and item_id = ''`,
    [appId],
  );
  if (!moment) throw new Error('Expected a count to give a row');
  return moment;
}
