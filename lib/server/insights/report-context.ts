import { type Db, rowsOf } from '../db/database';
import type { RuleSet } from '../ingest/rule-set';
import type { AppHistory } from './history/app-history';
import type { Period } from './period';

/** What every report is made from. */
export interface ReportContext {
  db: Db;
  appId: string;
  ruleSet: RuleSet;
  history: AppHistory;
  period: Period;
}

/** By the history's number for a zone, 1 if it is one of these. */
export function zoneMask({ zones }: AppHistory, zoneIds: string[]): Uint8Array {
  const mask = new Uint8Array(zones.ids.length);
  for (const id of zoneIds) {
    const number = zones.numbers.get(Number(id));
    if (number !== undefined) mask[number] = 1;
  }
  return mask;
}

/** Names a zone by its number in the history. A deleted zone keeps its name. */
export async function zoneNamer({
  db,
  appId,
  history,
}: ReportContext): Promise<(zone: number) => { zoneId: string; name: string }> {
  const rows = await rowsOf<{ id: string; name: string }>(
    db,
    'select id, name from zones where app_id = $1',
    [appId],
  );
  const names = new Map(rows.map(({ id, name }) => [id, name]));
  return (zone) => {
    const zoneId = String(history.zones.ids[zone]);
    return { zoneId, name: names.get(zoneId) ?? '' };
  };
}
