import { randomInt } from 'node:crypto';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Tx, commit } from '../../platform/db/database';
import { type AppClock, type Expectation, commitWrites, lockClock } from '../storage/app-clock';
import { checkpointOf, holdCheckpoint } from '../storage/checkpoint';
import { OUTDATE_ALL, TURN, packForgetting, packTurn } from '../storage/commit-codec';
import { type LoggedCommit, type Mark, readLog } from '../storage/commit-log';
import { deviceWrites } from '../storage/device-writes';
import { importWrites } from '../storage/import-writes';
import { logWrites } from '../storage/log-writes';
import { recentCommits } from '../storage/recent-commits';
import { keyOf } from '../storage/record';
import { type Stored, type Write, sendWrites } from '../storage/statement';
import type { CacheBudget } from './cache-budget';
import { DeviceCache } from './device-cache';
import { Snapshot } from './snapshot';
import type { Task } from './task-queue';
import { Turn } from './turn';

/** For this long after another server's commit, this one expects more of them. */
const SHARED_MS = 2_000;

/** Counts on from there, one for each commit. */
const newWriter = (): number => randomInt(1, 2 ** 47);

/** A turn that is being run in memory, or has been, and is not yet known to be stored. */
interface Pending {
  writer: number;
  /** How far the log had been followed when it began. */
  from: Mark;
  before?: Snapshot;
}

/** A turn that has been run in memory, and the statement that will store it. */
export interface Prepared {
  turn: Turn;
  results: unknown[];
  writes: Write[];
  /** It may follow other servers' commits, so long as they were about other devices. */
  isShared: boolean;
}

/** How a turn is to be stored. `rulesVersion` is for one that brings in new rules: the version before them. */
interface Terms {
  isShared?: boolean;
  rulesVersion?: number;
  outdatesAll?: boolean;
}

/** Runs turns on one app's cached devices, and keeps that cache in step with the commit log. */
export class Committer {
  readonly devices: DeviceCache;
  /** The cache is as the log stood after this commit, with `pending` on top. Null when it is empty. */
  private followed: Mark | null = null;
  private readonly pending: Pending[] = [];
  private writers = { first: 0, next: 0 };
  /** The rules of the last commit that was made here, unless a commit has been refused since. */
  private ruleSet: RuleSet | null = null;
  private sharedUntil = 0;

  constructor(
    private readonly appId: string,
    budget: CacheBudget,
  ) {
    this.devices = new DeviceCache(appId, budget);
    this.forget();
  }

  get isShared(): boolean {
    return Date.now() < this.sharedUntil;
  }

  isOwn(writer: number): boolean {
    return writer >= this.writers.first && writer < this.writers.next;
  }

  /** The rules by which a turn may be run without taking the lock first, if one may. */
  trustedRules(): RuleSet | null {
    return this.devices.isOverBudget ? null : this.ruleSet;
  }

  /** Statements on a lost connection may yet arrive. From here on they count as another server's. */
  forget(): void {
    this.followed = this.ruleSet = null;
    this.pending.length = 0;
    this.devices.clear();
    const first = newWriter();
    this.writers = { first, next: first };
  }

  /** For when no pending turn was stored. The commits that they crossed are then followed again, on top. */
  undoPending(): void {
    for (const { before, from } of this.pending.splice(0).reverse()) {
      before?.restore();
      this.followed = from;
    }
    this.ruleSet = null;
  }

  /** Takes the app's lock, and brings the cache level with it. Most of the reading is done before. */
  async lock(tx: Tx, preamble: string): Promise<AppClock> {
    if (this.pending.length > 0) this.forget();
    this.ruleSet = null;
    await tx.$client.query(preamble);
    await this.follow(tx);
    const clock = await lockClock(tx, this.appId, 'select;');
    if (this.followed?.commit !== clock.commit) await this.follow(tx);
    const { followed } = this;
    // A database that was restored, or failed over, may have another history than the one that was followed.
    if (followed?.commit !== clock.commit || (followed.writer !== 0 && followed.writer !== clock.writer)) {
      this.forget();
      await this.follow(tx);
    }
    this.followed = { commit: clock.commit, writer: clock.writer };
    return clock;
  }

  /**
   * The same, and makes room in the cache, which must be forgotten if the transaction then fails. Whoever holds the
   * checkpoint may be waiting for this lane, so it is not waited for.
   */
  async lockWithRoom(tx: Tx): Promise<AppClock> {
    if (!this.devices.isOverBudget) return this.lock(tx, 'begin');
    await tx.$client.query('begin');
    if (!(await holdCheckpoint(tx, this.appId, { waits: false }))) return this.lock(tx, 'select');
    const clock = await this.lock(tx, 'select');
    await holdCheckpoint(tx, this.appId);
    this.devices.evict();
    return clock;
  }

  async prepare(
    tx: Tx,
    ruleSet: RuleSet,
    tasks: Pick<Task, 'deviceIds' | 'apply'>[],
    { isShared = false, rulesVersion = ruleSet.version, outdatesAll = false }: Terms = {},
  ): Promise<Prepared> {
    const { pending, expected } = this.begin(isShared);
    const devices = await this.devices.take(
      tx,
      ruleSet.rules.recall,
      tasks.map((task) => task.deviceIds),
    );
    pending.before = new Snapshot(devices.records);
    const turn = new Turn(ruleSet, devices, Date.now());
    const results = tasks.map((task) => {
      const result = task.apply(turn);
      turn.endTask();
      return result;
    });

    const { records } = devices;
    const rest = [
      ...deviceWrites(records, ruleSet.rules, turn.now),
      ...logWrites(turn.run, turn.progress),
      ...importWrites(turn.importSteps),
    ];
    const lead = commitWrites(
      {
        writer: pending.writer,
        rulesVersions: [rulesVersion, ruleSet.version],
        events: turn.run.events.length,
        decisions: turn.run.rulings.length,
        keys: outdatesAll ? null : records.map(({ key }) => key),
        data: packTurn(outdatesAll ? OUTDATE_ALL : TURN, records, this.isShared),
      },
      expected,
    );
    this.devices.weigh(records);
    return { turn, results, writes: [...lead, ...rest], isShared };
  }

  /** Stores a turn without the lock being held. A shared one takes it, but sends all at once and so waits for nothing. */
  async commitOnTrust(tx: Tx, { writes, isShared, turn }: Prepared): Promise<void> {
    const [, stored] = await Promise.all([
      isShared && lockClock(tx, this.appId, 'begin;'),
      sendWrites(tx, this.appId, writes),
      isShared && commit(tx),
    ]);
    this.end(stored, turn.ruleSet);
  }

  /** Ends a transaction that holds the lock with the turn's writes. */
  async commitLocked(tx: Tx, { writes, turn }: Prepared): Promise<void> {
    const stored = await sendWrites(tx, this.appId, writes);
    await commit(tx);
    this.end(stored, turn.ruleSet);
  }

  /** Ends a transaction that holds the lock and the checkpoint, and wrote these devices by hand. Every cache drops them. */
  async commitByHand(tx: Tx, { rulesVersion }: AppClock, deviceIds: string[]): Promise<void> {
    const { pending, expected } = this.begin(false);
    const keys = deviceIds.map(keyOf);
    const data = packForgetting(keys);
    const made = { writer: pending.writer, events: 0, decisions: 0, keys, data };
    const writes = commitWrites({ ...made, rulesVersions: [rulesVersion, rulesVersion] }, expected);
    const stored = await sendWrites(tx, this.appId, writes);
    await commit(tx);
    this.end(stored, null);
    this.devices.follow(data);
  }

  private begin(isShared: boolean): { pending: Pending; expected: Expectation } {
    const { followed: from } = this;
    if (!from) throw new Error('Expected the lock to have been taken once');
    const previous = this.pending.at(-1)?.writer ?? null;
    const last = { commit: from.commit + this.pending.length, writer: previous ?? from.writer };
    const pending = { writer: this.writers.next++, from };
    this.pending.push(pending);
    return { pending, expected: isShared ? { seen: from.commit, previous } : { last } };
  }

  /** The oldest pending turn is stored. */
  private end({ commit, missed }: Stored, ruleSet: RuleSet | null): void {
    const pending = this.pending.shift();
    if (!pending) return;
    for (const other of missed) this.takeIn(other);
    this.followed = { commit, writer: pending.writer };
    this.ruleSet = ruleSet;
  }

  private takeIn({ commit, writer, data }: LoggedCommit): void {
    this.followed = { commit, writer };
    if (this.isOwn(writer)) return;
    recentCommits.keep(writer, data);
    this.devices.follow(data);
    this.sharedUntil = Date.now() + SHARED_MS;
  }

  /** Reads the log to its end: from the checkpoint, if the cache is empty or what it needs has left the log. */
  private async follow(tx: Tx): Promise<void> {
    for (let hasMore = true; hasMore;) {
      const from = (this.followed ??= { commit: await checkpointOf(tx, this.appId), writer: 0 });
      const page = await readLog(tx, this.appId, from.commit);
      const gap = page.commits.findIndex(({ commit }, index) => commit !== from.commit + index + 1);
      // Only what a checkpoint has passed is ever taken out. Any other gap is of a server that keeps no log.
      const isLost = gap >= 0 && (await checkpointOf(tx, this.appId)) > from.commit + gap;
      if (isLost) this.forget();
      else for (const logged of page.commits) this.takeIn(logged);
      hasMore = page.hasMore || isLost;
    }
  }
}
