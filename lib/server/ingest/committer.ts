import { randomInt } from 'node:crypto';
import { type Tx, commit } from '../db/database';
import type { Feature } from '../feature';
import { type Clock, clockWrite, isSameCommit, lockClock } from './clock';
import { DeviceCache } from './device-cache';
import { deviceWrites } from './device-writes';
import type { Job } from './job-queue';
import { dropRepeatedArrivals } from './late-arrivals';
import { logWrites } from './log-writes';
import type { RuleSet } from './rule-set';
import { type Write, sendWrites } from './statement';
import { type IngestBatch, type IngestHook, Turn } from './turn';

/** After another server's commit, this one takes the lock first for a while rather than guess wrong again. */
const WARY_MS = 2_000;

/** The state of the app that a turn starts from. */
export interface Basis {
  clock: Clock;
  ruleSet: RuleSet;
}

/** A turn that has been run in memory, and the statement that will store it. */
export interface Prepared {
  turn: Turn;
  results: unknown[];
  writes: Write[];
  batch: IngestBatch;
  next: Basis;
}

/** Runs turns on one app's cached devices, and keeps track of whether that cache can be trusted. */
export class Committer {
  readonly id = randomInt(1, 2 ** 47);
  private readonly devices: DeviceCache;
  private readonly hooks = new WeakMap<RuleSet, IngestHook[]>();
  /** Where the last commit left the app. Null whenever the cache may have run ahead of the database. */
  private committed: Basis | null = null;
  private waryUntil = 0;

  constructor(
    private readonly appId: string,
    private readonly features: readonly Feature[],
  ) {
    this.devices = new DeviceCache(appId);
  }

  /** The basis for a commit of one statement, unless another server may have moved the app on or a hook needs more. */
  guess(): Basis | null {
    const { committed } = this;
    const hasHooks = committed && this.hooks.get(committed.ruleSet)?.length !== 0;
    return hasHooks || Date.now() < this.waryUntil ? null : committed;
  }

  async lock(tx: Tx, preamble: string): Promise<Clock> {
    const clock = await lockClock(tx, this.appId, preamble);
    if (!this.committed || !isSameCommit(clock, this.committed.clock)) this.devices.clear();
    if (clock.writer !== this.id && clock.writer !== 0) this.waryUntil = Date.now() + WARY_MS;
    return clock;
  }

  /** Records that a prepared turn is stored, and that no later one has been run. */
  trust({ next }: Prepared): void {
    this.committed = next;
  }

  forget(): void {
    this.committed = null;
    this.devices.clear();
  }

  async prepare(
    tx: Tx,
    { clock, ruleSet }: Basis,
    jobs: Pick<Job, 'deviceIds' | 'apply'>[],
  ): Promise<Prepared> {
    this.committed = null;
    const { appId } = this;
    const devices = await this.devices.take(
      tx,
      ruleSet.rules.recall,
      jobs.map((job) => job.deviceIds),
    );
    const turn = new Turn(ruleSet, devices, Date.now());
    const results = jobs.map((job) => {
      const result = job.apply(turn);
      turn.endJob();
      return result;
    });
    if (turn.hasLate) await dropRepeatedArrivals(tx, appId, turn);
    const { events, rulings, deliveries } = turn.run;
    const next: Clock = {
      ...this.after(clock),
      rulesVersion: ruleSet.version,
      lastEventId: clock.lastEventId + events.length,
      lastDecisionId: clock.lastDecisionId + rulings.length,
    };
    const firstEventId = clock.lastEventId + 1;
    const batch: IngestBatch = {
      appId,
      ruleSet,
      events,
      firstEventId,
      rulings,
      deliveries,
      devices: devices.byId,
      editedDeviceIds: devices.records
        .filter((record) => record.profileChanged)
        .map(({ profile }) => profile.deviceId),
    };
    const writes = [clockWrite(clock, next), ...deviceWrites(turn), ...logWrites(turn.run, clock)];
    return { turn, results, writes, batch, next: { clock: next, ruleSet } };
  }

  /** Ends a transaction that holds the lock with the turn's writes. */
  async commitLocked(tx: Tx, prepared: Prepared): Promise<void> {
    await sendWrites(tx, this.appId, prepared.writes);
    for (const hook of await this.hooksFor(tx, prepared.next.ruleSet)) await hook(tx, prepared.batch);
    await commit(tx);
    this.trust(prepared);
  }

  /** Ends a transaction that holds the lock and wrote by hand, so that every cache of the app is dropped. */
  async commitByHand(tx: Tx, clock: Clock): Promise<void> {
    this.forget();
    await sendWrites(tx, this.appId, [clockWrite(clock, this.after(clock))]);
    await commit(tx);
  }

  private after(clock: Clock): Clock {
    return { ...clock, commits: clock.commits + 1, writer: this.id };
  }

  private async hooksFor(tx: Tx, ruleSet: RuleSet): Promise<IngestHook[]> {
    const known = this.hooks.get(ruleSet);
    if (known) return known;
    const hooks: IngestHook[] = [];
    for (const feature of this.features) {
      const hook = await feature.ingestHook?.(tx, ruleSet);
      if (hook) hooks.push(hook);
    }
    this.hooks.set(ruleSet, hooks);
    return hooks;
  }
}
