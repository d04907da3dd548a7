import { HOUR_MS } from '../../../model/time';
import { type Tx, rowsOf } from '../../platform/db/database';
import { historyPacks } from '../../schema/history';
import { type Column, type Scratch, bytesOf, narrowed, widened } from './columns';
import { longRows } from './copy-out';
import type { Pack } from './read-log';
import { type Rows, timeAt, together } from './rows';
import { LONGEST_MOVE_MS, MOVEMENTS } from './sources';

/** A pack with fewer rows is rewritten to take in new ones, so that frequent reports do not leave crumbs. */
const SMALL_PACK = 2_000;
const PACKS_A_STATEMENT = 200;
const NONE = new Uint32Array(0);

const floatOf = (field?: Buffer): number => (field as Buffer).readDoubleBE();

export type Extra = 'amounts' | 'ids';

/** The packs that meet the condition, oldest first. The connection is busy until the last has been taken. */
export async function* readPacks(
  tx: Tx,
  appId: string,
  where: string,
  extras: Extra[],
  scratch?: Scratch,
): AsyncGenerator<Pack> {
  const select = `select source::float8, start, size::float8, ${['keys', 'zones', 'devices', ...extras].join()}
    from history_packs where app_id = ${Number(appId)} and ${where} order by source, start`;
  for await (const [source, start, size, ...fields] of longRows(tx, select, scratch)) {
    const [keys, zones, devices, ...rest] = fields.map((bytes) => widened(bytes, floatOf(size), scratch)) as [
      Column,
      Column,
      Column,
      ...Column[],
    ];
    const [amounts = NONE, ids = NONE] = [rest[extras.indexOf('amounts')], rest[extras.indexOf('ids')]];
    yield { source: floatOf(source), rows: { start: floatOf(start), keys, zones, devices, amounts, ids } };
  }
}

function storedForm({ source, rows }: Pack): Omit<typeof historyPacks.$inferInsert, 'appId'> {
  const { start, keys, amounts, ids } = rows;
  let [earliest, firstId] = [start, Infinity];
  for (let row = 0; row < keys.length; row++) {
    firstId = Math.min(firstId, ids[row] as number);
    if (source === MOVEMENTS) earliest = Math.min(earliest, timeAt(rows, row) - (amounts[row] as number));
  }
  return {
    ...{ source, start, size: keys.length, earliest, firstId },
    ...{ keys: narrowed(keys), zones: narrowed(rows.zones), amounts: narrowed(amounts), ids: narrowed(ids) },
    // Always four bytes each, so that an erasure can have the database search for one.
    devices: bytesOf(new Uint32Array(rows.devices)),
  };
}

/** Deletes the summaries that these packs bear on. A day's moves may have begun in the hour before it. */
export async function outdateDays(tx: Tx, appId: string, starts: number[]): Promise<void> {
  if (starts.length === 0) return;
  await tx.$client.query(
    `delete from history_days where app_id = $1 and until > $3 and exists (
       select from unnest($2::float8[]) hour where hour < until and hour + ${HOUR_MS + LONGEST_MOVE_MS} > start)`,
    [appId, starts, starts.reduce((least, start) => Math.min(least, start))],
  );
}

export async function addPacks(tx: Tx, appId: string, packs: Pack[]): Promise<void> {
  for (let first = 0; first < packs.length; first += PACKS_A_STATEMENT) {
    const some = packs.slice(first, first + PACKS_A_STATEMENT);
    const found = await rowsOf<{ id: string }>(
      tx,
      `select unnest(array(select id from history_packs p
         where app_id = $1 and p.source = new.source and p.start = new.start and size < ${SMALL_PACK})) as id
       from unnest($2::int[], $3::float8[]) new (source, start)`,
      [appId, some.map(({ source }) => source), some.map(({ rows }) => rows.start)],
    );
    if (found.length > 0) {
      const small = `id in (${found.map(({ id }) => id).join()})`;
      for await (const { source, rows } of readPacks(tx, appId, small, ['amounts', 'ids'])) {
        const place = some.findIndex((pack) => pack.source === source && pack.rows.start === rows.start);
        some[place] = { source, rows: together([rows, (some[place] as Pack).rows]) };
      }
      await tx.$client.query(`delete from history_packs where ${small}`);
    }
    await tx.insert(historyPacks).values(some.map((pack) => ({ appId, ...storedForm(pack) })));
  }
  await outdateDays(
    tx,
    appId,
    packs.filter(({ source }) => source === MOVEMENTS).map(({ rows }) => rows.start),
  );
}

/** Rewrites one pack with the rows that `keep` leaves. It keeps its id, by which an erasure knows how far it has come. */
export async function thinPack(tx: Tx, appId: string, id: string, keep: (rows: Rows) => Rows): Promise<void> {
  const found: Pack[] = [];
  for await (const pack of readPacks(tx, appId, `id = ${id}`, ['amounts', 'ids'])) found.push(pack);
  for (const { source, rows } of found) {
    const kept = keep(rows);
    if (kept.keys.length === rows.keys.length) continue;
    await tx.$client.query('delete from history_packs where id = $1', [id]);
    if (kept.keys.length > 0)
      await tx.insert(historyPacks).values({ id, appId, ...storedForm({ source, rows: kept }) });
    if (source === MOVEMENTS) await outdateDays(tx, appId, [rows.start]);
  }
}
