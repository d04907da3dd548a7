import { estimatePeople } from '../../../model/occupancy';
import { type ShareLimits, type SharedStatus, crowdWord } from '../../../model/share-link';
import type { KnownZone, RuleSet } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import {
  type Census,
  EMPTY_ZONE,
  type Heard,
  heardFromAny,
  restAfter,
  takeCensus,
} from '../../tracking/occupancy/census';
import { hasOccupancy, peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';
import { sharedZones } from './shared-view';

type Counted = [Census, Heard | null];
type Figure = SharedStatus['zones'][number]['figure'];

/** Any number of people may have a venue's site open, so they share each count. An edit makes a new rule set, and so a new count. */
const latest = new WeakMap<RuleSet, { counted: Promise<Counted>; until: number }>();

function countOnce(db: Db, ruleSet: RuleSet): Promise<Counted> {
  const [held, startedAt] = [latest.get(ruleSet), Date.now()];
  if (held && startedAt < held.until) return held.counted;
  const count = async (): Promise<Counted> => [
    await takeCensus(db, ruleSet.app.id),
    await heardFromAny(db, ruleSet.app.id),
  ];
  const taking = {
    until: Infinity,
    counted: count().finally(() => (taking.until = Date.now() + restAfter(Date.now() - startedAt))),
  };
  latest.set(ruleSet, taking);
  return taking.counted;
}

/** Undefined when it cannot be trusted. A zone that is empty because nothing is heard is not known to be empty. */
function figureOf(ruleSet: RuleSet, zone: KnownZone, [census, anyHeard]: Counted): Figure {
  const { count, heard, counter, hasTimedOut } = census.zones.get(zone.id) ?? EMPTY_ZONE;
  if (counter) return counter.isStale ? undefined : { people: counter.people, source: 'counter' };
  if (count > 0 ? heard?.isStale : hasTimedOut || (anyHeard?.isStale ?? true)) return undefined;
  const factor = peoplePerDeviceOf(ruleSet, zone);
  return { people: estimatePeople(count, factor), source: factor === 1 ? 'devices' : 'estimate' };
}

/** How full each of a link's zones is now. */
export async function sharedStatus(db: Db, ruleSet: RuleSet, limits: ShareLimits): Promise<SharedStatus> {
  const counted = await countOnce(db, ruleSet);
  const inWords = limits.shows === 'words';
  const zones = sharedZones(ruleSet, limits)
    .filter((zone) => hasOccupancy(zone) && (!inWords || zone.capacity !== null || limits.zoneIds))
    .map((zone): SharedStatus['zones'][number] => {
      const { id, name, capacity } = zone;
      const figure = figureOf(ruleSet, zone, counted);
      const word = figure ? (capacity === null ? null : crowdWord(figure.people, capacity)) : 'unknown';
      return inWords ? { id, name, word: word ?? 'unknown' } : { id, name, word, figure };
    });
  return { name: ruleSet.app.name, zones };
}
