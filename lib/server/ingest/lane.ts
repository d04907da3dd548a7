import { correct } from '../../engine/correct';
import type { Edit } from '../config/edit';
import { type Database, type Tx, commit, withConnection } from '../db/database';
import { isDatabaseUnavailable } from '../db/errors';
import { Problem, unavailable } from '../http/problem';
import type { Services } from '../services';
import { affectedDevices, reshapedZones } from './affected-devices';
import { type Clock, clockWrite, lockClock } from './clock';
import { DeviceCache } from './device-cache';
import { deviceWrites } from './device-writes';
import { dropRepeatedArrivals } from './late-arrivals';
import { logWrites } from './log-writes';
import { RuleCache, type RuleSet, loadRuleSet } from './rule-set';
import { sendWrites } from './statement';
import { type IngestBatch, Turn } from './turn';

/** A group's size, in devices named. Larger ones gain nothing and keep the first in them waiting. */
const LARGEST_GROUP = 5_000;

/** A second or two of work. Past it, callers are told to come back rather than left to time out. */
const LONGEST_QUEUE = 100_000;

interface Job {
  deviceIds: readonly string[];
  apply(turn: Turn): unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * The only writer of one app's devices and history on this server. Jobs that arrive while a commit is under way
 * share the next one. Each commit holds the app's lock, so lanes on other servers take turns with it.
 */
export class Lane {
  readonly rules: RuleCache;
  /** The app's commit count after this lane's last commit, or -1 when the cache cannot be trusted. */
  commits = -1;
  queued = 0;
  private readonly devices: DeviceCache;
  private readonly queue: Job[] = [];
  private turns: Promise<unknown> = Promise.resolve();
  private isScheduled = false;

  constructor(
    private readonly services: Services,
    private readonly pool: Database,
    private readonly appId: string,
    private readonly onCommitted: (turn: Turn) => void,
  ) {
    this.rules = new RuleCache(appId);
    this.devices = new DeviceCache(appId);
  }

  /**
   * Runs `apply` on the named devices and resolves once its effects are stored. It may be run again after a failed
   * commit, so it must change nothing outside the turn. To refuse, it should return a value rather than throw.
   */
  submit<Result>(deviceIds: readonly string[], apply: (turn: Turn) => Result): Promise<Result> {
    if (this.queued > LONGEST_QUEUE) {
      return Promise.reject(
        unavailable('More is arriving than can be stored. None of this was kept; send it again.'),
      );
    }
    return new Promise((resolve, reject) => {
      this.queue.push({ deviceIds, apply, resolve, reject });
      this.queued += deviceIds.length;
      this.schedule();
    });
  }

  /** Commits an edit together with the corrections that it causes. The slow part, compiling, holds up no one. */
  async commitRules({ tx, fireCampaigns }: Edit, before: RuleSet): Promise<void> {
    const after = await loadRuleSet(tx, this.appId, before.version + 1, before);
    const zoneIds = reshapedZones(before, after);
    await this.inTurn(async () => {
      const clock = await this.lock(tx, false);
      await this.rescheduleIfSooner(tx, before, after);
      const now = Date.now();
      const affected = await affectedDevices(tx, after, zoneIds, now);
      const turn = new Turn(after, await this.devices.take(tx, after.rules.recall, [affected]), now);
      for (const record of turn.devices.values())
        correct(turn.run, record, record.arrivedAt, { zoneIds, fireCampaigns, now });
      turn.endJob();
      await this.store(tx, turn, { ...clock, rulesVersion: after.version });
      this.rules.keep(after);
    });
  }

  /** For writing the lane's tables by hand, as erasing does. Every server then reloads its devices. */
  exclusively<Result>(work: (tx: Tx) => Promise<Result>): Promise<Result> {
    return this.inTurn(() =>
      withConnection(this.pool, async (tx) => {
        const clock = await this.lock(tx, true);
        const result = await work(tx);
        await sendWrites(tx, this.appId, [clockWrite({ ...clock, commits: clock.commits + 1 })]);
        await commit(tx);
        return result;
      }),
    );
  }

  /** Resolves once nothing is queued or under way. */
  async idle(): Promise<void> {
    for (let awaited: unknown; awaited !== this.turns;) await (awaited = this.turns);
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.turns.then(work);
    this.turns = result.catch(() => undefined);
    return result;
  }

  private schedule(): void {
    if (this.isScheduled || this.queue.length === 0) return;
    this.isScheduled = true;
    void this.inTurn(async () => {
      const group: Job[] = [];
      await this.commitGroup(group, () => this.fill(group));
      this.isScheduled = false;
      this.schedule();
    });
  }

  private fill(group: Job[]): void {
    let [count, size] = [0, 0];
    while (count < this.queue.length && size < LARGEST_GROUP)
      size += this.queue[count++]?.deviceIds.length ?? 0;
    group.push(...this.queue.splice(0, count));
    this.queued -= size;
  }

  /** `fill` completes the group once the lock is held, so that jobs which arrived during the wait join it. */
  private async commitGroup(group: Job[], fill?: () => void): Promise<void> {
    try {
      const results = await withConnection(this.pool, async (tx) => {
        const clock = await this.lock(tx, true);
        const ruleSet = await this.rules.atLeast(tx, clock.rulesVersion);
        fill?.();
        const idLists = group.map((job) => job.deviceIds);
        const turn = new Turn(
          ruleSet,
          await this.devices.take(tx, ruleSet.rules.recall, idLists),
          Date.now(),
        );
        const applied = group.map((job) => {
          const result = job.apply(turn);
          turn.endJob();
          return result;
        });
        await this.store(tx, turn, clock);
        return applied;
      });
      group.forEach((job, index) => job.resolve(results[index]));
    } catch (error) {
      if (group.length === 0) fill?.();
      const isSharedFault =
        isDatabaseUnavailable(error) || (error instanceof Problem && error.status === 404);
      // One bad job must not take the others down with it.
      if (group.length > 1 && !isSharedFault) for (const job of group) await this.commitGroup([job]);
      else for (const job of group) job.reject(error);
    }
  }

  private async lock(tx: Tx, begin: boolean): Promise<Clock> {
    const clock = await lockClock(tx, this.appId, { begin });
    if (clock.commits !== this.commits) this.devices.clear();
    // From here on the cache runs ahead of the database. Only a commit that is known to have succeeded redeems it.
    this.commits = -1;
    return clock;
  }

  /** A stored due time may be early but never late, and a shorter timeout would make it so. */
  private async rescheduleIfSooner(tx: Tx, { app: before }: RuleSet, { app: after }: RuleSet): Promise<void> {
    const timeouts = ['presenceTimeoutSeconds', 'beaconTimeoutSeconds'] as const;
    if (timeouts.every((name) => after[name] >= before[name])) return;
    await tx.$client.query('update device_states set due_at = now() where app_id = $1 and due_at > now()', [
      this.appId,
    ]);
    this.devices.clear();
  }

  private async store(tx: Tx, turn: Turn, clock: Clock): Promise<void> {
    const { appId, services } = this;
    const { run, ruleSet, devices, observationCount } = turn;
    const { events, rulings, deliveries } = run;
    if (turn.hasLate) await dropRepeatedArrivals(tx, appId, turn);
    const next: Clock = {
      commits: clock.commits + 1,
      rulesVersion: clock.rulesVersion,
      lastEventId: clock.lastEventId + events.length,
      lastDecisionId: clock.lastDecisionId + rulings.length,
    };
    await sendWrites(tx, appId, [clockWrite(next), ...deviceWrites(turn), ...logWrites(run, clock)]);
    const firstEventId = clock.lastEventId + 1;
    const batch: IngestBatch = {
      appId,
      ruleSet,
      events,
      firstEventId,
      rulings,
      deliveries,
      devices,
      observationCount,
    };
    for (const feature of services.features)
      if (feature.onIngest) await feature.onIngest(tx, batch, services);
    await commit(tx);
    this.commits = next.commits;
    this.onCommitted(turn);
  }
}
