import type { RuleMatch } from '../../../../model/alert';
import type { CompiledRule } from './compile';
import type { Scene } from './scene';

const MOST_NAMED = 10;

/** Where the rule's conditions hold, whatever its coalescence. */
export function matchRule({ test, about }: CompiledRule, scene: Scene, now: number): RuleMatch {
  const match: RuleMatch = { zoneCount: 0, deviceCount: 0, zones: [] };
  for (const zone of scene.zones.values()) {
    if (!scene.standsFor(zone.id, about)) continue;
    const place = scene.place(zone.id);
    const facts = scene.zoneFacts(zone, place, now);
    const truth = test(facts);
    const visits = truth === null ? [...place.visits.values()] : [];
    const devices = visits.filter((visit) => test(scene.visitFacts(facts, visit, now))).length;
    if (!truth && devices === 0) continue;
    match.deviceCount += devices;
    if (match.zoneCount++ < MOST_NAMED) match.zones.push({ id: zone.id, name: scene.nameOf(zone.id, about) });
  }
  return match;
}
