import { randomInt } from 'node:crypto';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Tx, commit } from '../../platform/db/database';
import { type AppClock, clockWrite, isSameCommit, lockClock } from '../storage/app-clock';
import { deviceWrites } from '../storage/device-writes';
import { importWrites } from '../storage/import-writes';
import { logWrites } from '../storage/log-writes';
import { type Write, sendWrites } from '../storage/statement';
import { type CacheBudget, DeviceCache } from './device-cache';
import type { Task } from './task-queue';
import { Turn } from './turn';

/** After another server's commit, this one takes the lock first for a while rather than guess wrong again. */
const WARY_MS = 2_000;

const newId = (): number => randomInt(1, 2 ** 47);

/** The state of the app that a turn starts from. */
export interface Basis {
  clock: AppClock;
  ruleSet: RuleSet;
}

/** A turn that has been run in memory, and the statement that will store it. */
export interface Prepared {
  turn: Turn;
  results: unknown[];
  writes: Write[];

  next: Basis;
}

/** Runs turns on one app's cached devices, and keeps track of whether that cache can be trusted. */
export class Committer {
  id = newId();
  private readonly devices: DeviceCache;

  /** Where the last commit left the app. Null whenever the cache may have run ahead of the database. */
  private committed: Basis | null = null;
  private waryUntil = 0;

  constructor(
    private readonly appId: string,

    budget: CacheBudget,
  ) {
    this.devices = new DeviceCache(appId, budget);
  }

  /** The basis for a commit of one statement, unless another server may have moved the app on . */
  guess(): Basis | null {
    return Date.now() < this.waryUntil ? null : this.committed;
  }

  async lock(tx: Tx, preamble: string): Promise<AppClock> {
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

  /** Statements on a lost connection may yet arrive. Under a new id, no later commit can be the one that they follow. */
  disown(): void {
    this.id = newId();
  }

  async prepare(
    tx: Tx,
    { clock, ruleSet }: Basis,
    tasks: Pick<Task, 'deviceIds' | 'apply'>[],
  ): Promise<Prepared> {
    this.committed = null;

    const devices = await this.devices.take(
      tx,
      ruleSet.rules.recall,
      tasks.map((task) => task.deviceIds),
    );
    const turn = new Turn(ruleSet, devices, Date.now());
    const results = tasks.map((task) => {
      const result = task.apply(turn);
      turn.endTask();
      return result;
    });

    const { events, rulings } = turn.run;
    const next: AppClock = {
      ...this.after(clock),
      rulesVersion: ruleSet.version,
      lastEventId: clock.lastEventId + events.length,
      lastDecisionId: clock.lastDecisionId + rulings.length,
    };
    const writes = [
      clockWrite(clock, next),
      ...deviceWrites(devices.records, ruleSet.rules, turn.now),
      ...logWrites(turn.run, turn.progress, clock),
      ...importWrites(turn.importSteps),
    ];
    this.devices.weigh(devices.records);
    return { turn, results, writes, next: { clock: next, ruleSet } };
  }

  /** Ends a transaction that holds the lock with the turn's writes. */
  async commitLocked(tx: Tx, prepared: Prepared): Promise<void> {
    await sendWrites(tx, this.appId, prepared.writes);

    await commit(tx);
    this.trust(prepared);
  }

  /** Ends a transaction that holds the lock and wrote by hand, so that every cache of the app is dropped. */
  async commitByHand(tx: Tx, clock: AppClock): Promise<void> {
    this.forget();
    await sendWrites(tx, this.appId, [clockWrite(clock, this.after(clock))]);
    await commit(tx);
  }

  private after(clock: AppClock): AppClock {
    return { ...clock, commits: clock.commits + 1, writer: this.id };
  }
}
