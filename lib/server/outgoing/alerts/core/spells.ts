import type { Facts } from '../../../../model/alert-facts';
import { INCIDENT_GRACE_SECONDS, type Incident } from '../../../../model/incident';
import { SECOND_MS } from '../../../../model/time';
import type { CompiledRule } from './compile';

/** An incident, as the rules see it. */
export interface Spell {
  /** Null until it is stored. */
  id: string | null;
  ruleKey: string;
  zoneId: string;
  deviceId: string | null;
  endedAt: number | null;
  endReason: Incident['endReason'];
  peakCount: number;
  peakPeople: number | null;
  peakAt: number;
}

/** A rule that held at a moment: an alert, or the start of an incident. */
export interface RaisedAlert {
  rule: CompiledRule;
  facts: Facts;
  time: number;
  spell: Spell;
}

export const subjectKey = (ruleKey: string, zoneId: unknown, deviceId: unknown): string =>
  `${ruleKey} ${String(zoneId)} ${String(deviceId ?? '')}`;

const GRACE_MS = INCIDENT_GRACE_SECONDS * SECOND_MS;

const COUNTS = {
  device: 'zone_count',
  zone: 'zone_count',
  floor: 'floor_count',
  venue: 'venue_count',
} as const;

/** Rule 33: the incidents that are open or could still go on. It notes what changed, so that a caller can store just that. */
export class Spells {
  private readonly spells: Map<string, Spell>;
  private readonly changed = new Set<Spell>();
  private readonly begun: RaisedAlert[] = [];

  constructor(stored: Spell[] = []) {
    this.spells = new Map(
      stored.map((spell) => [subjectKey(spell.ruleKey, spell.zoneId, spell.deviceId), spell]),
    );
  }

  /** The rule holds. `knowsPeople` when the zone's people are more than another word for its devices. */
  hold(key: string, rule: CompiledRule, facts: Facts, knowsPeople: boolean, now: number): Spell {
    const { about } = rule;
    const peakCount = about === 'app' ? 0 : Number(facts[COUNTS[about]] ?? 0);
    const isOfZone = about === 'zone' || about === 'device';
    const peakPeople = knowsPeople && isOfZone ? Number(facts.zone_people ?? 0) : null;
    let spell = this.spells.get(key);
    if (!spell || now - (spell.endedAt ?? now) > GRACE_MS) {
      const deviceId = (facts.device_id as string | undefined) ?? null;
      const subject = { ruleKey: rule.key, zoneId: String(facts.zone_id), deviceId };
      spell = { id: null, ...subject, endedAt: null, endReason: null, peakCount, peakPeople, peakAt: now };
      this.spells.set(key, spell);
      this.begun.push({ rule, facts, time: now, spell });
    }
    const isMorePeople = peakPeople !== null && peakPeople > (spell.peakPeople ?? -1);
    if (spell.endedAt === null && peakCount <= spell.peakCount && !isMorePeople) return spell;
    if (peakPeople === null ? peakCount > spell.peakCount : isMorePeople) spell.peakAt = now;
    if (isMorePeople) spell.peakPeople = peakPeople;
    spell.peakCount = Math.max(spell.peakCount, peakCount);
    spell.endedAt = spell.endReason = null;
    this.changed.add(spell);
    return spell;
  }

  end(key: string, now: number, reason: Spell['endReason']): void {
    const spell = this.spells.get(key);
    if (spell?.endedAt !== null) return;
    [spell.endedAt, spell.endReason] = [now, reason];
    this.changed.add(spell);
  }

  /** Ends those whose rule, zone or visit is gone, and lets go of those that can no longer go on. */
  forget(now: number, isGone: (spell: Spell) => boolean): void {
    for (const [key, spell] of this.spells) {
      if (isGone(spell)) this.end(key, now, 'edited');
      if (now - (spell.endedAt ?? now) > GRACE_MS) this.spells.delete(key);
    }
  }

  /** Those that are new, each as it would be worded at its start, and the stored ones that have changed. */
  takeChanges(): { begun: RaisedAlert[]; changed: Spell[] } {
    const changed = [...this.changed].filter(({ id }) => id !== null);
    this.changed.clear();
    return { begun: this.begun.splice(0), changed };
  }
}
