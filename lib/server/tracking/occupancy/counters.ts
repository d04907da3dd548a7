import { and, eq } from 'drizzle-orm';
import { type CounterReading, MOST_PEOPLE } from '../../../model/occupancy';
import { type Database, type Tx, rowsOf, transaction } from '../../platform/db/database';
import { counterReadings, counters } from '../../schema/counters';
import { epochMs } from '../../schema/fragments';
import { nextPace } from '../storage/pace';

export type TimedReading = CounterReading & { timestamp: number };

interface Stored {
  id: string;
  zoneId: string;
  time: number;
  count: number | null;
  entered: number | null;
  exited: number | null;
  people: number | null;
}

const STORED = `id, zone_id as "zoneId", ${epochMs('at')} as time, count, entered, exited, people`;

/** Null from where the counter was taken away until its next reading. */
function peopleAfter(before: number | null, { count, entered, exited }: Stored): number | null {
  if (entered === null || exited === null) return count;
  return Math.min(MOST_PEOPLE, Math.max(0, (before ?? 0) + entered - exited));
}

/** The row of a zone's counter may not exist yet, so it is the zone's number that is locked. */
async function lockCounters(tx: Tx, zoneIds: string[]): Promise<void> {
  await tx.$client.query(
    `select pg_advisory_xact_lock(hashtextextended('counter ' || id, 0)) from unnest($1::bigint[]) id`,
    [[...new Set(zoneIds)].sort()],
  );
}

/** Works the zone's figures out again from the time of its earliest new reading, since the floor at 0 makes order matter. */
async function runOn(tx: Tx, appId: string, zoneId: string, from: number): Promise<void> {
  const own = and(eq(counters.appId, appId), eq(counters.zoneId, zoneId));
  const [counter] = await tx.select().from(counters).where(own);
  const readings = await rowsOf<Stored>(
    tx,
    `select ${STORED} from (
       (select * from counter_readings where app_id = $1 and zone_id = $2 and at < $3 order by at desc, id desc limit 1)
       union all select * from counter_readings where app_id = $1 and zone_id = $2 and at >= $3) reading order by at, id`,
    [appId, zoneId, new Date(from)],
  );
  let [people, paceMs]: [number | null, number | null] = [null, counter?.paceMs ?? null];
  let time = counter ? Date.parse(counter.at) : -Infinity;
  const changed: Pick<Stored, 'id' | 'people'>[] = [];
  for (const reading of readings) {
    people = reading.time < from ? reading.people : peopleAfter(people, reading);
    if (people !== reading.people) changed.push({ id: reading.id, people });
    if (reading.time > time && time > -Infinity) paceMs = nextPace(paceMs, reading.time - time);
    time = Math.max(time, reading.time);
  }
  await tx.$client.query(
    `update counter_readings set people = new.people from json_to_recordset($1) as new (id bigint, people int)
     where counter_readings.id = new.id`,
    [JSON.stringify(changed)],
  );
  if (people === null) return void (await tx.delete(counters).where(own));
  const figures = { people, paceMs, at: new Date(time).toISOString() };
  await tx
    .insert(counters)
    .values({ appId, zoneId, ...figures })
    .onConflictDoUpdate({ target: [counters.appId, counters.zoneId], set: figures });
}

/** Stores the readings that are new, in whatever order they come. */
export function storeReadings(db: Database, appId: string, readings: TimedReading[]): Promise<void> {
  const rows = readings.map(({ zoneId, timestamp, counterId, count, in: entered, out: exited }) => ({
    zoneId,
    at: new Date(timestamp),
    counterId: counterId ?? '',
    ...(count == null ? { entered: entered ?? 0, exited: exited ?? 0 } : { count }),
  }));
  return transaction(db, async (tx) => {
    await lockCounters(
      tx,
      rows.map(({ zoneId }) => zoneId),
    );
    const touched = await rowsOf<{ zoneId: string; from: number }>(
      tx,
      `with added as (
         insert into counter_readings (app_id, zone_id, at, counter_id, count, entered, exited)
         select $1, * from json_to_recordset($2)
           as reading ("zoneId" bigint, at timestamptz, "counterId" text, count int, entered int, exited int)
         on conflict do nothing returning zone_id, at)
       select zone_id as "zoneId", ${epochMs('min(at)')} as "from" from added group by zone_id`,
      [appId, JSON.stringify(rows)],
    );
    for (const { zoneId, from } of touched) await runOn(tx, appId, zoneId, from);
  });
}

/** The zone goes back to an estimate, until a newer reading comes. Gives the figure that it had, if any. */
export async function removeCounter(tx: Tx, appId: string, zoneId: string): Promise<number | undefined> {
  await lockCounters(tx, [zoneId]);
  const [counter] = await tx
    .delete(counters)
    .where(and(eq(counters.appId, appId), eq(counters.zoneId, zoneId)))
    .returning();
  if (!counter) return undefined;
  const at = new Date(Math.max(Date.now(), Date.parse(counter.at) + 1)).toISOString();
  await tx.insert(counterReadings).values({ appId, zoneId, at, counterId: '' });
  return counter.people;
}
