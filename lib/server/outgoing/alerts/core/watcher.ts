import type { Facts } from '../../../../model/alert-facts';
import { MINUTE_MS, SECOND_MS } from '../../../../model/time';
import type { CompiledRule } from './compile';
import { Latches } from './latches';
import { type Occupant, type Place, type Scene, type SceneEvent, type Subject, isArrival } from './scene';
import { type RaisedAlert, type Spell, Spells, subjectKey } from './spells';
import { groupOf } from './wording';

const END_REASONS = { timeout: 'timeout', zone_changed: 'edited' } as const;

/**
 * Judges rules against a scene, with no I/O and no clock: feed it events and tell it the time.
 * A zone or visit is judged only when something that its truth depends on may have changed.
 */
export class Watcher {
  private firings: RaisedAlert[] = [];
  private readonly countsEntries: boolean;
  readonly usesTotals: boolean;
  /** Why an incident that ends in this judging does. */
  private endReason: Spell['endReason'] = null;

  constructor(
    readonly rules: CompiledRule[],
    readonly scene: Scene,
    readonly latches = new Latches(),
    readonly spells = new Spells(),
  ) {
    this.usesTotals = rules.some(({ facts }) => facts.has('floor_count') || facts.has('venue_count'));
    this.countsEntries = rules.some(({ facts }) => facts.has('entries_last_minute'));
  }

  /** Applies events that happened together, and judges what they touched. A peak counts however soon it passes. */
  apply(events: SceneEvent[], now: number): void {
    const { scene } = this;
    const cause = events.find(({ reason }) => reason)?.reason;
    this.endReason = cause ? END_REASONS[cause] : null;
    for (const event of events) {
      const { type, zoneId, deviceId, time } = event;
      if (type === 'enter') scene.addVisit(zoneId, deviceId, time);
      if (isArrival(event)) scene.noteArrival(zoneId, time, now);
      if (type !== 'exit') continue;
      scene.removeVisit(zoneId, deviceId);
      for (const rule of this.rules) this.lapse(subjectKey(rule.key, zoneId, deviceId), now);
    }
    const touched = new Set(events.map((event) => event.zoneId));
    if (this.usesTotals)
      for (const { zoneId } of events)
        for (const { zoneIds } of scene.areas.around(zoneId)) touched.add(zoneIds[0] as string);
    for (const zoneId of touched) this.judgeZone(scene.place(zoneId), now);
    for (const { zoneId, deviceId } of events) {
      const visit = scene.place(zoneId).visits.get(deviceId);
      if (visit && visit.dueAt <= now) this.judgeVisits(scene.place(zoneId), [visit], now);
    }
    this.endReason = null;
  }

  /** Judges whatever the passing of time has made due. Returns when to call it next, if no event comes first. */
  tick(now: number): number {
    // A total is a fact of each of its zones, which are too many to judge at every event.
    for (const { zoneIds } of this.usesTotals ? this.scene.areas.takeStirred() : [])
      for (const zoneId of zoneIds) this.scene.place(zoneId).dueAt = 0;
    let next = Infinity;
    for (const place of this.scene.places.values()) {
      if (place.dueAt <= now) this.judgeZone(place, now);
      next = Math.min(next, place.dueAt);
      if (place.visits.size === 0) continue;
      const due: Occupant[] = [];
      for (const visit of place.visits.values()) {
        if (visit.dueAt <= now) due.push(visit);
        else next = Math.min(next, visit.dueAt);
      }
      if (due.length > 0) this.judgeVisits(place, due, now);
      for (const visit of due) next = Math.min(next, visit.dueAt);
    }
    return next;
  }

  takeRaised(): RaisedAlert[] {
    return this.firings.splice(0);
  }

  /** Drops the latches of allowances that have run out, and lets go of rules, zones and visits that are gone. */
  forget(now: number): void {
    const { scene } = this;
    const longestMs = Math.max(0, ...this.rules.map(({ coalescenceMs }) => coalescenceMs));
    const rules = new Map(this.rules.map((rule) => [rule.key, rule]));
    const isGone = (ruleKey: string, zoneId: string, deviceId: string | null): boolean => {
      const isPresent = !deviceId || scene.places.get(zoneId)?.visits.has(deviceId);
      return !(rules.has(ruleKey) && scene.zones.has(zoneId) && isPresent);
    };
    this.spells.forget(now, ({ ruleKey, zoneId, deviceId }) => isGone(ruleKey, zoneId, deviceId));
    this.latches.releaseWhere(({ key, time, deviceId }) => {
      const [kind, ruleKey = '', zoneId = ''] = key.split(' ');
      if (kind !== 'held') return time + longestMs <= now;
      return Boolean(rules.get(ruleKey)?.coalescenceMs) || isGone(ruleKey, zoneId, deviceId);
    });
  }

  private factsAt(place: Place, now: number): Facts | undefined {
    const zone = this.scene.zones.get(place.id);
    return zone && this.scene.zoneFacts(zone, place, now);
  }

  private judgeZone(place: Place, now: number): void {
    const facts = this.factsAt(place, now);
    place.dueAt = facts && this.countsEntries ? (place.entries[0] ?? Infinity) + MINUTE_MS : Infinity;
    if (!facts) return;
    let standing = 'judged';
    for (const rule of this.rules) {
      const holds = this.scene.standsFor(place.id, rule.about) && rule.test(facts) === true;
      this.settle(rule, place, facts, holds, now);
      for (const test of rule.zoneTests) standing += test(facts) ? 1 : 0;
    }
    if (standing === place.standing) return;
    place.standing = standing;
    this.judgeVisits(place, [...place.visits.values()], now);
  }

  private judgeVisits(place: Place, visits: Occupant[], now: number): void {
    for (const visit of visits) visit.dueAt = Infinity;
    const zoneFacts = visits.length > 0 && this.factsAt(place, now);
    if (!zoneFacts) return;
    for (const rule of this.rules) {
      // A rule that the zone alone settles is not about any one device here.
      const isOpen = rule.test(zoneFacts) === null;
      if (!isOpen && rule.zoneTests.length === 0) continue;
      for (const visit of visits) {
        const facts = this.scene.visitFacts(zoneFacts, visit, now);
        this.settle(rule, visit, facts, isOpen && rule.test(facts) === true, now);
        if (!isOpen) continue;
        const seconds = Number(facts.time_in_zone);
        const turn = rule.turningSeconds ? rule.turningSeconds.find((at) => at > seconds) : seconds + 1;
        if (turn !== undefined) visit.dueAt = Math.min(visit.dueAt, visit.since + turn * SECOND_MS);
      }
    }
  }

  private lapse(subject: string, now: number): void {
    this.latches.release(`held ${subject}`);
    this.spells.end(subject, now, this.endReason);
  }

  private settle(rule: CompiledRule, subject: Subject, facts: Facts, holds: boolean, now: number): void {
    const { coalescenceMs } = rule;
    const own = subjectKey(rule.key, facts.zone_id, facts.device_id);
    if (!holds) return this.lapse(own, now);
    const spell = this.spells.hold(own, rule, facts, this.scene.knowsPeople(String(facts.zone_id)), now);
    const group = coalescenceMs ? rule.source.event?.params?.coalescence_group : undefined;
    const key = group ? `group ${groupOf(rule, facts)}` : `${coalescenceMs ? 'own' : 'held'} ${own}`;
    const last = this.latches.timeOf(key);
    const isAllowed = last === undefined || (coalescenceMs > 0 && last + coalescenceMs <= now);
    if (isAllowed) {
      this.latches.set({ key, time: now, deviceId: (facts.device_id as string | undefined) ?? null });
      this.firings.push({ rule, facts, time: now, spell });
    }
    if (coalescenceMs) subject.dueAt = Math.min(subject.dueAt, (isAllowed ? now : last) + coalescenceMs);
  }
}
