import { rowsOf } from '../../db/database';
import { type Services, perServer } from '../../services';
import { AppHistory } from './app-history';

/** About 240 MB, over all apps. */
const MOST_ROWS_KEPT = 12_000_000;
/** What a day costs before it has any row. */
const DAY_OVERHEAD_ROWS = 50;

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
