import type { HistoryTest } from '../../../model/audience';
import { filtersWithin } from '../../../engine/recall';
import type { Rules } from '../../../engine/rules';
import { filterSpan, isWanted, visitsWanted, zoneIdsOf } from '../../../engine/zone-filter';
import type { SegmentFilter, SegmentGroup, ZoneFilter } from '../../../model/segment';
import { SECOND_MS } from '../../../model/time';
import { OUTCOMES } from '../../../model/vocabulary';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Database, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import type { KnownSet } from '../../tracking/membership/filter-sql';
import { backlogOf, readCursors } from '../history/cursor';
import type { History } from '../history/history';
import { LONG_BACKLOG, type Rollups } from '../history/rollups';
import { RANK_MASK, timeAt } from '../history/rows';
import { CROSS, ENTER, MOVEMENTS, outcomeCode } from '../history/sources';

// A filter on a campaign, or on all the zones with a tag, may span millions of rows, which take PostgreSQL seconds to count.

/** Packs are read whole, and about this many times as fast as events, of which a query reads only its zones'. */
const PACKS_FASTER_BY = 10;
const FIRED = OUTCOMES.indexOf('fired');

function filtersOf({ filters, groups = [], segmentIds }: SegmentGroup, rules: Rules): SegmentFilter[] {
  const inline = groups.flatMap((group) => filtersOf(group, rules));
  return [...filters, ...inline, ...filtersWithin(segmentIds, rules.segments)];
}

function isWide(filter: SegmentFilter, { zones }: Rules): boolean {
  if (filter.filterType === 'CAMPAIGN') return true;
  if (!/^VISITS$|_BETWEEN$/.test(filter.filterType) || (filter as ZoneFilter).regionId) return false;
  return zoneIdsOf(filter as ZoneFilter, zones.values()).length * PACKS_FASTER_BY >= zones.size;
}

/** Devices that count 0 may have no number, so a filter that holds for them is given by those it does not hold for. */
function byCount(
  counts: Uint32Array,
  least: number,
  most: number,
  strangers = new Map<string, number>(),
): KnownSet {
  const isNegated = least === 0;
  const isListed = (count: number): boolean => (count >= least && count <= most) !== isNegated;
  const numbers = Buffer.alloc(Math.ceil(counts.length / 8));
  for (let device = 0; device < counts.length; device++)
    if (isListed(counts[device] as number)) (numbers[device >> 3] as number) |= 1 << (device & 7);
  return {
    numbers,
    deviceIds: [...strangers].filter(([, count]) => isListed(count)).map(([id]) => id),
    isNegated,
  };
}

async function byVisits(history: History, rules: Rules, filter: ZoneFilter, now: number): Promise<KnownSet> {
  const zoneIds = zoneIdsOf(filter, rules.zones.values());
  const wanted = visitsWanted(filter, now);
  const open = await rowsOf<{ id: string; number: number | null; since: number }>(
    history.tx,
    `select device_id as id, ${epochMs('since')} as since,
       (select number from history_devices where app_id = $1 and device_id = presence.device_id)
     from ${history.presence} where zone_id = any($2)`,
    [history.cursor.appId, zoneIds],
  );
  const visits = new Uint32Array(history.deviceCount);
  // Retention may have taken a long stay's entry before it was rolled up.
  const strangers = new Map<string, number>();
  for (const { id, number, since } of open) {
    if (!isWanted(wanted, since, Infinity)) continue;
    if (number === null) strangers.set(id, (strangers.get(id) ?? 0) + 1);
    else (visits[number] as number)++;
  }
  const mask = history.zoneMask(zoneIds);
  const [start, end] = filterSpan(filter, now);
  // Of the packs after the span, only those that end a visit from before its end matter.
  for await (const rows of history.scan(
    MOVEMENTS,
    { start, end: Infinity },
    ['amounts'],
    `earliest <= ${end}`,
  )) {
    const { keys, zones, devices, amounts } = rows;
    for (let row = 0; row < keys.length; row++) {
      const rank = (keys[row] as number) & RANK_MASK;
      if (!mask[zones[row] as number] || rank === ENTER || rank === CROSS) continue;
      const left = timeAt(rows, row);
      if (isWanted(wanted, left - (amounts[row] as number), left))
        (visits[devices[row] as number] as number)++;
    }
  }
  return byCount(visits, wanted.least, wanted.most, strangers);
}

async function byFirings(
  history: History,
  { campaignId, operator, times, withinSeconds }: HistoryTest,
  now: number,
): Promise<KnownSet> {
  const start = withinSeconds ? Math.floor(now - withinSeconds * SECOND_MS) + 1 : -Infinity;
  const firings = new Uint32Array(history.deviceCount);
  for await (const { devices, amounts } of history.scan(Number(campaignId), { start, end: Infinity }, [
    'amounts',
  ])) {
    for (let row = 0; row < devices.length; row++)
      if (outcomeCode(amounts[row] as number) === FIRED) (firings[devices[row] as number] as number)++;
  }
  return operator === 'at_least' ? byCount(firings, times, Infinity) : byCount(firings, 0, times);
}

/** Answers the segment's wide filters, unless the rollups are still being built. */
export async function answerFromRollups(
  db: Database,
  rollups: Rollups,
  { app, rules }: Pick<RuleSet, 'app' | 'rules'>,
  segment: SegmentGroup,
  now: number,
): Promise<Map<SegmentFilter, KnownSet>> {
  const known = new Map<SegmentFilter, KnownSet>();
  const wide = new Set(filtersOf(segment, rules).filter((filter) => isWide(filter, rules)));
  const [cursor] = wide.size > 0 ? await readCursors(db, app.id) : [];
  if (!cursor || backlogOf(cursor) >= LONG_BACKLOG) return known;
  return rollups.read(db, app.id, undefined, async (history) => {
    for (const filter of wide) {
      const answer =
        filter.filterType === 'CAMPAIGN'
          ? byFirings(history, filter, now)
          : byVisits(history, rules, filter as ZoneFilter, now);
      known.set(filter, await answer);
    }
    return known;
  });
}
