import { type Db, rowsOf } from '../../platform/db/database';
import { historyDays } from '../../schema/history';
import { type Span, daysTouching } from './calendar';
import { bytesOf } from './columns';
import { longRows } from './copy-out';
import type { Cursor } from './cursor';
import type { History } from './history';
import { MOVEMENTS } from './sources';
import { type Summary, summarise } from './summary';

const keyOf = ({ start, end }: Span): string => `${start} ${end}`;

async function storedDays(db: Db, { appId, timeZone }: Cursor, { start, end }: Span): Promise<Set<string>> {
  const rows = await rowsOf<Span>(
    db,
    'select start, until as "end" from history_days where app_id = $1 and time_zone = $2 and start >= $3 and start < $4',
    [appId, timeZone, start, end],
  );
  return new Set(rows.map(keyOf));
}

/** The days that touch the span, are over, have movements, and have no summary. The latest comes first. */
export async function daysToSummarise(db: Db, cursor: Cursor, span: Span): Promise<Span[]> {
  const now = Date.now();
  const hours = await rowsOf<{ start: number }>(
    db,
    `select distinct start from history_packs p
     where app_id = $1 and source = ${MOVEMENTS} and start >= $3 and start < $4 and not coalesce((
       select until > p.start and time_zone = $2 from history_days d
       where app_id = $1 and d.start <= p.start order by d.start desc limit 1), false)
     order by start desc`,
    [cursor.appId, cursor.timeZone, span.start, Math.min(span.end, now)],
  );
  const days: Span[] = [];
  for (const { start } of hours)
    if (start < (days.at(-1)?.start ?? Infinity))
      days.push(...daysTouching(cursor.timeZone, { start, end: start + 1 }));
  return days.filter(({ end }) => end <= now);
}

/** Call it while holding `lockRollups`. */
export async function storeDay(history: History, day: Span): Promise<void> {
  const { tx, cursor } = history;
  const { appId, timeZone } = cursor;
  if ((await storedDays(tx, cursor, day)).has(keyOf(day))) return;
  let summary: Summary | undefined;
  for await (const [, made] of summarise(history, [day])) summary = made;
  // They are from another time zone.
  await tx.$client.query('delete from history_days where app_id = $1 and start < $3 and until > $2', [
    appId,
    day.start,
    day.end,
  ]);
  const bytes = (name: keyof Summary): Buffer => (summary ? bytesOf(summary[name]) : Buffer.alloc(0));
  await tx.insert(historyDays).values({
    ...{ appId, timeZone, start: day.start, until: day.end },
    ...{ counts: bytes('counts'), dwellMs: bytes('dwellMs'), visitors: bytes('visitors') },
    ...{ carriedVisits: bytes('carriedVisits'), moves: bytes('moves'), carriedMoves: bytes('carriedMoves') },
  });
}

async function* readDays({ tx, cursor }: History, days: Span[]): AsyncGenerator<[Span, Summary]> {
  const byStart = new Map(days.map((day) => [day.start, day]));
  const select = `select start, counts, dwell_ms, visitors, carried_visits, moves, carried_moves from history_days
    where app_id = ${Number(cursor.appId)} and start = any('{${[...byStart.keys()].join()}}') order by start`;
  for await (const fields of longRows(tx, select)) {
    const field = (place: number): ArrayBuffer => (fields[place] as Buffer).buffer as ArrayBuffer;
    yield [
      byStart.get(new DataView(field(0)).getFloat64(0)) as Span,
      {
        counts: new Int32Array(field(1)),
        dwellMs: new Float64Array(field(2)),
        visitors: new Uint32Array(field(3)),
        carriedVisits: new Float64Array(field(4)),
        moves: new Uint32Array(field(5)),
        carriedMoves: new Uint32Array(field(6)),
      },
    ];
  }
}

/** The summaries of spans that follow each other, in order: read where one is stored, and otherwise worked out. */
export async function* summariesOf(history: History, spans: Span[]): AsyncGenerator<[Span, Summary]> {
  const whole = { start: spans[0]?.start ?? 0, end: spans.at(-1)?.end ?? 0 };
  const stored = await storedDays(history.tx, history.cursor, whole);
  const isStored = spans.map((span) => stored.has(keyOf(span)));
  for (let first = 0, end; first < spans.length; first = end) {
    end = isStored.indexOf(!isStored[first], first);
    if (end < 0) end = spans.length;
    yield* (isStored[first] ? readDays : summarise)(history, spans.slice(first, end));
  }
}
