import { filterSpan, visitTest, visitsWanted } from '../../engine/campaigns/segments';
import type { Rules } from '../../engine/rules';
import type { SegmentFilter, SegmentGroup, ZoneFilter } from '../../model/segment';
import { HOUR_MS } from '../../model/time';
import { rowsOf } from '../db/database';
import type { RuleSet } from '../ingest/rule-set';
import { type AppHistory, scan } from '../insights/history/app-history';
import { RANK_MASK } from '../insights/history/day';
import { historyOf } from '../insights/history/histories';
import { CROSS, ENTER, MOVEMENTS } from '../insights/history/sources';
import { zoneMask } from '../insights/report-context';
import type { Services } from '../services';
import { type KnownSet, zoneIdsOf } from './filter-sql';

// A filter on all the zones with a tag may span millions of events, which take PostgreSQL seconds to count.

function* filtersOf(group: SegmentGroup, rules: Rules, seen = new Set<string>()): Generator<SegmentFilter> {
  yield* group.filters;
  for (const inner of group.groups ?? []) yield* filtersOf(inner, rules, seen);
  for (const id of group.segmentIds) {
    const nested = !seen.has(id) && rules.segments.get(id);
    if (nested) yield* filtersOf(nested, rules, seen.add(id));
  }
}

function isWide(filter: SegmentFilter): filter is ZoneFilter {
  return /^VISITS$|_BETWEEN$/.test(filter.filterType) && !(filter as ZoneFilter).regionId;
}

async function answer(
  { db }: Services,
  { app, rules }: Pick<RuleSet, 'app' | 'rules'>,
  history: AppHistory,
  filter: ZoneFilter,
  now: number,
): Promise<KnownSet | null> {
  const [from] = filterSpan(filter, now);
  // A phone's clock may run a little ahead.
  const until = now + HOUR_MS;
  if (!history.holds(MOVEMENTS, from, now)) return null;
  const zoneIds = zoneIdsOf(filter, rules);
  const days = await history.read(MOVEMENTS, from, until);
  const open = await rowsOf<{ id: string; since: number }>(
    db,
    `select device_id as id, round(date_part('epoch', since) * 1000) as since from presence
     where app_id = $1 and zone_id = any($2)`,
    [app.id, zoneIds],
  );
  const counts = visitTest(filter, now);
  const inside = open.filter(({ since }) => counts(since, Infinity)).map(({ id }) => history.devices.of(id));
  const visits = new Uint32Array(history.devices.ids.length);
  for (const device of inside) (visits[device] as number)++;
  const mask = zoneMask(history, zoneIds);
  await scan(days, from, until, (day, first, end) => {
    const { keys, zones, devices, values } = day;
    for (let row = first; row < end; row++) {
      const rank = (keys[row] as number) & RANK_MASK;
      if (rank === ENTER || rank === CROSS || !mask[zones[row] as number]) continue;
      const left = day.timeAt(row);
      if (counts(left - (values[row] as number), left)) (visits[devices[row] as number] as number)++;
    }
  });
  // Devices with no visit may be unknown here, so a filter that holds for them is given by those it does not hold for.
  const [least, most] = visitsWanted(filter);
  const isNegated = least === 0;
  const deviceIds = history.devices.ids.filter((_id, device) => {
    const count = visits[device] ?? 0;
    return (count >= least && count <= most) !== isNegated;
  });
  return { deviceIds, isNegated };
}

/** Answers the segment's wide filters whose days this server already holds for its reports. */
export async function answerFromMemory(
  services: Services,
  ruleSet: Pick<RuleSet, 'app' | 'rules'>,
  segment: SegmentGroup,
  now: number,
): Promise<Map<SegmentFilter, KnownSet>> {
  const known = new Map<SegmentFilter, KnownSet>();
  for (const filter of [...filtersOf(segment, ruleSet.rules)].filter(isWide)) {
    const found = await answer(services, ruleSet, await historyOf(services, ruleSet.app.id), filter, now);
    if (found) known.set(filter, found);
  }
  return known;
}
