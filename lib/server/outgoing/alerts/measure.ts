import { eq } from 'drizzle-orm';
import type { FactName } from '../../../model/alert-facts';
import type { RuleSet } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import { counters } from '../../schema/counters';
import { beaconsHeard } from '../../schema/tracking';
import { type Heard, heardFromAny, takeCensus } from '../../tracking/occupancy/census';
import type { CompiledRule } from './core/compile';
import { type Measured, type Scene, wholeSeconds } from './core/scene';
import type { RaisedAlert } from './core/spells';

/** The facts that no event tells of. */
export const SILENCE_FACTS: FactName[] = [
  'seconds_since_last_report',
  'seconds_since_any_report',
  'seconds_since_beacon_heard',
  'beacon_name',
];

/** Those that the rules use, in their conditions or their words. */
export function silencesIn(rules: CompiledRule[]): FactName[] {
  const text = JSON.stringify(rules.map(({ source }) => source));
  return SILENCE_FACTS.filter((fact) => text.includes(fact));
}

async function measureBeacons(
  db: Db,
  { app, zones, beacons }: RuleSet,
  of: (zoneId: string) => Measured,
): Promise<void> {
  const now = Date.now();
  const rows = await db.select().from(beaconsHeard).where(eq(beaconsHeard.appId, app.id));
  const heard = new Map(rows.map(({ beaconId, at }) => [beaconId, at]));
  for (const zone of zones.values()) {
    for (const { id, name, createdAt } of zone.beaconIds.flatMap((beaconId) => beacons.get(beaconId) ?? [])) {
      const seconds = wholeSeconds(now - Date.parse(heard.get(id) ?? createdAt));
      if (seconds > (of(zone.id).beaconSilentSeconds ?? -1))
        Object.assign(of(zone.id), { beaconName: name, beaconSilentSeconds: seconds });
    }
  }
}

/** Gives the scene its counters' figures, and those of the silences that are wanted. */
export async function measure(db: Db, ruleSet: RuleSet, scene: Scene, wanted: FactName[]): Promise<void> {
  const [appId, now] = [ruleSet.app.id, Date.now()];
  const zones = new Map<string, Measured>();
  const of = (zoneId: string): Measured =>
    zones.get(zoneId) ?? (zones.set(zoneId, {}).get(zoneId) as Measured);
  for (const { zoneId, people } of await db.select().from(counters).where(eq(counters.appId, appId)))
    of(zoneId).counted = people;
  if (wanted.includes('seconds_since_last_report')) {
    for (const [zoneId, { heard }] of (await takeCensus(db, appId, { withEmptyZones: false })).zones)
      if (heard) of(zoneId).silentSeconds = wholeSeconds(now - heard.at);
  }
  if (wanted.some((fact) => fact.includes('beacon'))) await measureBeacons(db, ruleSet, of);
  const any = wanted.includes('seconds_since_any_report') ? await heardFromAny(db, appId) : null;
  scene.setMeasured(zones, any ? wholeSeconds(now - any.at) : undefined);
}

/** For each of these that was raised from a stale count, how long that count had been silent. */
export async function findStale(
  db: Db,
  appId: string,
  scene: Scene,
  raised: RaisedAlert[],
): Promise<Map<RaisedAlert, number>> {
  const zonesOf = ({ rule: { about }, spell: { zoneId } }: RaisedAlert): string[] => {
    if (about === 'app') return [];
    return about === 'floor' || about === 'venue' ? (scene.areas.of(zoneId, about)?.zoneIds ?? []) : [zoneId];
  };
  const zoneIds = [...new Set(raised.flatMap(zonesOf))];
  const { zones } = await takeCensus(db, appId, { zoneIds, withEmptyZones: false });
  const stale = new Map<RaisedAlert, number>();
  for (const alert of raised) {
    const isOfPeople = alert.rule.facts.has('zone_people') || alert.rule.facts.has('occupancy_percent');
    const sources = zonesOf(alert).flatMap((zoneId): Heard | [] => {
      const { heard, counter } = zones.get(zoneId) ?? {};
      return (isOfPeople && counter) || heard || [];
    });
    if (sources.length > 0 && sources.every(({ isStale }) => isStale))
      stale.set(alert, alert.time - Math.max(...sources.map(({ at }) => at)));
  }
  return stale;
}
