import { DAY_MS } from '../../../model/time';
import { rowsOf } from '../../db/database';
import { type Services, perServer } from '../../services';
import { AppHistory } from './app-history';
import { utcDayStart } from './day';
import { MOVEMENTS } from './sources';

/** About 240 MB, over all apps. */
const MOST_ROWS_KEPT = 12_000_000;
/** What a day costs before it has any row. */
const DAY_OVERHEAD_ROWS = 50;

/** With fewer events, a first report is quick anyway. */
const LEAST_EVENTS_READ_AHEAD = 250_000;
/** The default period, and the one before. */
const DAYS_READ_AHEAD = 62;

const historiesOf = perServer(() => new Map<string, AppHistory>());

async function lastErasure({ db }: Services, appId: string): Promise<string | null> {
  const [row] = await rowsOf<{ id: string | null }>(
    db,
    `select max(id) as id from audit_entries where app_id = $1 and kind = 'device'`,
    [appId],
  );
  return row?.id ?? null;
}

/** An erasure deletes rows from any day, so after one the app's history is read afresh. */
export async function historyOf(services: Services, appId: string): Promise<AppHistory> {
  const histories = historiesOf(services);
  const erasure = await lastErasure(services, appId);
  if (histories.get(appId)?.erasure !== erasure)
    histories.set(appId, new AppHistory(services.db, appId, erasure));
  return histories.get(appId) as AppHistory;
}

/** Lets go of the days that were used longest ago, down to the limit. */
export function trimHistories(services: Services): void {
  const held = [...historiesOf(services).values()]
    .flatMap(({ logs }) => [...logs.values()])
    .flatMap(({ days }) => [...days.values()].map((day) => ({ days, day })));
  let rows = 0;
  for (const { days, day } of held.sort((a, b) => b.day.usedAt - a.day.usedAt || b.day.start - a.day.start)) {
    rows += day.size + DAY_OVERHEAD_ROWS;
    if (rows > MOST_ROWS_KEPT) days.delete(day.start);
  }
}

/** So that an erased device does not stay in memory until the next report, nor an app whose days have all gone. */
export async function dropSpentHistories(services: Services): Promise<void> {
  const histories = historiesOf(services);
  for (const [appId, { erasure, logs }] of histories) {
    const isEmpty = logs.size > 0 && [...logs.values()].every(({ days }) => days.size === 0);
    if (isEmpty || erasure !== (await lastErasure(services, appId))) histories.delete(appId);
  }
}

/** Reads the recent days of large apps, one at a time and newest first, so that nobody's first report has to. */
export async function readAhead(services: Services): Promise<void> {
  const apps = await rowsOf<{ id: string }>(
    services.db,
    'select app_id as id from app_clocks where last_event_id >= $1 order by last_event_id',
    [LEAST_EVENTS_READ_AHEAD],
  );
  let rows = 0;
  for (const { id } of apps) {
    for (let ago = 0; ago < DAYS_READ_AHEAD && rows < MOST_ROWS_KEPT && !services.stopping.aborted; ago++) {
      const start = utcDayStart(Date.now()) - ago * DAY_MS;
      const [day] = await (await historyOf(services, id)).read(MOVEMENTS, start, start + DAY_MS);
      rows += day?.size ?? 0;
    }
  }
  trimHistories(services);
}
