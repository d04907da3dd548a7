import type { VenueOccupancy } from '../../../model/occupancy';
import { SECOND_MS } from '../../../model/time';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import {
  type Census,
  type Heard,
  heardFromAny,
  restAfter,
  takeCensus,
} from '../../tracking/occupancy/census';
import { venueTotals } from '../../tracking/occupancy/venue-totals';

export interface Recount extends Census {
  venues: VenueOccupancy[];
  heard: Heard | null;
  timeZone: string;
}

/**
 * Dwell times, silence and totals cannot be followed from events, so they are counted again and again. That also mends
 * anything that was missed. In a large app it takes a while, which the counts themselves do not wait for.
 */
export class Recounts {
  /** Something has arrived since the last one began. */
  isStirred = false;
  private running: Promise<Recount> | null = null;
  private outcome: (() => Recount) | null = null;
  private endedAt = 0;
  private restMs = 0;

  constructor(
    private readonly needs: { db: Db; ruleSets: RuleSets },
    private readonly appId: string,
    private readonly onFinished: () => void,
  ) {}

  /** One that begins after this call, in place of any under way. */
  now(): Promise<Recount> {
    this.running = this.outcome = null;
    return this.count();
  }

  /** The latest, once, or the error that it ended in. It also starts the next, if that is due. */
  takeFinished(): Recount | undefined {
    const { outcome } = this;
    this.outcome = null;
    const restMs = this.isStirred ? this.restMs : Math.max(this.restMs, SECOND_MS);
    if (!this.running && Date.now() >= this.endedAt + restMs) this.start();
    return outcome?.();
  }

  private start(): void {
    const running = (this.running = this.count());
    const finish = (outcome: () => Recount): void => {
      if (this.running !== running) return;
      [this.running, this.outcome] = [null, outcome];
      this.onFinished();
    };
    running.then(
      (recount) => finish(() => recount),
      (error: unknown) =>
        finish(() => {
          throw error;
        }),
    );
  }

  private async count(): Promise<Recount> {
    const {
      needs: { db, ruleSets },
      appId,
    } = this;
    const startedAt = Date.now();
    this.isStirred = false;
    const ruleSet = await ruleSets.current(appId, db);
    const heard = await heardFromAny(db, appId);
    const census = await takeCensus(db, appId);
    const venueIds = [...ruleSet.venues.keys()];
    const venues = venueIds.length > 0 ? await venueTotals(db, ruleSet, census, venueIds) : [];
    this.endedAt = Date.now();
    this.restMs = restAfter(this.endedAt - startedAt);
    return { ...census, venues, heard, timeZone: ruleSet.app.timeZone };
  }
}
