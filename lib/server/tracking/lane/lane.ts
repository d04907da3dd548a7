import type { Logger } from 'pino';
import { correct } from '../../../engine/correct';
import type { Edit } from '../../access/editor';
import { type RuleCache, type RuleSet, loadRuleSet } from '../../catalog/rule-sets';
import { type Database, type Tx, withConnection } from '../../platform/db/database';
import { isDatabaseUnavailable } from '../../platform/db/errors';
import { logFailure } from '../../platform/log';
import { Problem } from '../../platform/problem';
import { ingestSettings } from '../storage/app-clock';
import { holdCheckpoint } from '../storage/checkpoint';
import { StaleClock } from '../storage/statement';
import { affectedDevices, rescheduleIfSooner, reshapedZones } from './affected-devices';
import type { CacheBudget } from './cache-budget';
import { Committer, type Prepared } from './committer';
import { type Task, TaskQueue } from './task-queue';
import type { Turn } from './turn';

export interface LaneNeeds {
  pool: Database;
  log: Logger;
  rules: RuleCache;

  budget: CacheBudget;
  onCommitted(turn: Turn): void;
}

/**
 * The only writer of one app's devices and history on this server. Tasks that arrive while a commit is under way
 * share the next one. Lanes on other servers work at the same time, and learn of each other's commits from the log.
 */
export class Lane {
  private readonly committer: Committer;
  private readonly queue = new TaskQueue();
  private turns: Promise<unknown> = Promise.resolve();
  private waitingForTurn = 0;
  private isScheduled = false;

  constructor(
    private readonly appId: string,
    private readonly needs: LaneNeeds,
  ) {
    this.committer = new Committer(appId, needs.budget);
  }

  /** Whether the commit with this `writer` in the app's clock was made here. */
  made(writer: number): boolean {
    return this.committer.isOwn(writer);
  }

  /** Whether the device had this token when it was last here. Only a task can tell whether it still has. */
  recalls(deviceId: string, tokenHash: string): boolean {
    return this.committer.devices.peek(deviceId)?.tokenHash === tokenHash;
  }

  /** How many devices the waiting tasks name. */
  get queued(): number {
    return this.queue.size;
  }

  /**
   * Runs `apply` on the named devices and resolves once its effects are stored. It may be run again after a failed
   * commit, so it must change nothing outside the turn. To refuse, it should return a value rather than throw.
   */
  submit<Result>(deviceIds: readonly string[], apply: (turn: Turn) => Result): Promise<Result> {
    return new Promise((resolve, reject) => {
      this.queue.add({ deviceIds, apply, resolve, reject });
      this.schedule();
    });
  }

  /** Commits an edit together with the corrections that it causes. The slow part, compiling, holds up no one. */
  async commitRules({ tx, fireCampaigns }: Edit, before: RuleSet): Promise<void> {
    const ruleSet = await loadRuleSet(tx, this.appId, before.version + 1, before);
    const zoneIds = reshapedZones(before, ruleSet);
    await this.inTurn(async () => {
      const clock = await this.committer.lock(tx, ingestSettings('local'));
      const outdatesAll = await rescheduleIfSooner(tx, before.app, ruleSet.app);
      if (outdatesAll) this.committer.devices.outdateAll();
      const deviceIds = await affectedDevices(tx, ruleSet, zoneIds, this.committer.devices.records());
      const apply = ({ run, devices, now }: Turn): void => {
        for (const record of devices.records)
          correct(run, record, record.arrivedAt, { zoneIds, fireCampaigns, now });
      };
      const prepared = await this.committer.prepare(tx, ruleSet, [{ deviceIds, apply }], {
        rulesVersion: clock.rulesVersion,
        outdatesAll,
      });
      await this.committer.commitLocked(tx, prepared);
      this.needs.rules.keep(ruleSet);
      this.needs.onCommitted(prepared.turn);
    });
  }

  /**
   * For writing devices' rows by hand, as erasing does. `work` finds every table level with the log, and gives the
   * devices that it changed, which every server then reloads.  `first` takes any locks that edits take before the app's.
   */
  byHand(
    db: Database,
    work: (tx: Tx) => Promise<string[]>,
    first?: (tx: Tx) => Promise<unknown>,
  ): Promise<void> {
    return withConnection(db, async (tx) => {
      await tx.$client.query('begin');
      await first?.(tx);
      // Each of these leaves the next less to do, and only the last holds up commits.
      await holdCheckpoint(tx, this.appId);
      await holdCheckpoint(tx, this.appId);
      await this.inTurn(async () => {
        const clock = await this.committer.lock(tx, ingestSettings('local'));
        await holdCheckpoint(tx, this.appId);
        await this.committer.commitByHand(tx, clock, await work(tx));
      });
    });
  }

  /** Takes in what other servers have committed, without waiting for a commit of its own to need it. */
  keepUp(): Promise<void> {
    return this.submit([], () => undefined);
  }

  /** Lets go of every device that it holds, as soon as no commit is using them. */
  forgetDevices(): Promise<void> {
    return this.inTurn(async () => this.committer.forget());
  }

  /** Resolves once nothing is queued or under way. */
  async idle(): Promise<void> {
    for (let awaited: unknown; awaited !== this.turns;) await (awaited = this.turns);
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    this.waitingForTurn++;
    const result = this.turns.then(() => {
      this.waitingForTurn--;
      return work();
    });
    // A failure is its caller's to report. The next turn only waits for the end.
    this.turns = result.catch(() => undefined);
    return result;
  }

  private schedule(): void {
    if (this.isScheduled || this.queue.isEmpty()) return;
    this.isScheduled = true;
    void this.inTurn(async () => {
      await this.queue.gather(this.committer.isShared);
      const ruleSet = this.committer.trustedRules();
      const groups = ruleSet ? await this.commitOnTrust(ruleSet) : [this.queue.takeGroup()];
      for (const group of groups) await this.commitUnderLock(group);
      this.isScheduled = false;
      this.schedule();
    });
  }

  /**
   * The fast way: a group is one statement, which does nothing unless its devices are as this lane left them, and the next group
   * is worked out while the database stores the last. Returns the groups that failed and must go the sure way.
   */
  private async commitOnTrust(ruleSet: RuleSet): Promise<Task[][]> {
    const { committer } = this;
    const { isShared } = committer;
    // Not a Set: its outgrown tables link to their successors, which would carry every request into the old heap.
    const unstored = [this.queue.takeGroup()];
    const send = async (tx: Tx, group: Task[], prepared: Prepared): Promise<void> => {
      await committer.commitOnTrust(tx, prepared);
      unstored.splice(unstored.indexOf(group), 1);
      this.finish(group, prepared);
    };
    try {
      await withConnection(this.needs.pool, async (tx) => {
        let sending = Promise.resolve();
        for (let group = unstored[0]; group;) {
          const prepared = await committer.prepare(tx, ruleSet, group, { isShared });
          const previous = sending;
          sending = send(tx, group, prepared);
          // Should `previous` fail first, nothing else would be listening to this one.
          sending.catch(() => undefined);
          await previous;
          await Promise.race([sending, this.queue.worthwhile()]);
          await this.queue.gather(isShared);
          const isWanted = this.waitingForTurn > 0 || this.needs.pool.$client.waitingCount > 0;
          const isSpent = committer.isShared !== isShared || !committer.trustedRules();
          group = this.queue.isEmpty() || isWanted || isSpent ? undefined : this.queue.takeGroup();
          if (group) unstored.push(group);
          else await sending;
        }
      });
    } catch (err) {
      // The connection answers in order, so the rollback that gave it back came after everything sent on it.
      if (err instanceof StaleClock) committer.undoPending();
      else {
        const context = { err, appId: this.appId };
        logFailure(this.needs.log, context, 'A commit failed, and is being tried again under the lock');
        committer.forget();
      }
    }
    return unstored;
  }

  private async commitUnderLock(group: Task[]): Promise<void> {
    try {
      await withConnection(this.needs.pool, async (tx) => {
        const clock = await this.committer.lockWithRoom(tx);
        const ruleSet = await this.needs.rules.atLeast(tx, clock.rulesVersion);
        const prepared = await this.committer.prepare(tx, ruleSet, group, {
          rulesVersion: clock.rulesVersion,
        });
        await this.committer.commitLocked(tx, prepared);
        this.finish(group, prepared);
      });
    } catch (error) {
      this.committer.forget();
      const isSharedFault =
        isDatabaseUnavailable(error) || (error instanceof Problem && error.status === 404);
      // One bad task must not take the others down with it.
      if (group.length > 1 && !isSharedFault) for (const task of group) await this.commitUnderLock([task]);
      else for (const task of group) task.reject(error);
    }
  }

  private finish(group: Task[], { turn, results }: Prepared): void {
    this.needs.onCommitted(turn);
    group.forEach((task, index) => task.resolve(results[index]));
  }
}
