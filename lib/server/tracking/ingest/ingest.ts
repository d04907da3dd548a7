import type { Logger } from 'pino';
import type { Observation } from '../../../model/observation';
import type { Edit } from '../../access/editor';
import { RULE_KINDS, type RuleSets } from '../../catalog/rule-sets';
import type { Bus } from '../../platform/db/bus';
import type { Connections } from '../../platform/db/connections';
import { type Database, type Tx, commit } from '../../platform/db/database';
import { POOL_SIZES } from '../../platform/db/pools';
import { logFailure } from '../../platform/log';
import type { Outbound } from '../../platform/outbound';
import { Problem } from '../../platform/problem';
import { CacheBudget } from '../lane/cache-budget';
import { Lane } from '../lane/lane';
import type { Turn } from '../lane/turn';
import { ingestSettings } from '../storage/app-clock';
import { NewDevices } from './new-devices';
import { ServerDecisions } from './server-decisions';
import { type ObserveOptions, type Observed, collectFor, takeObservations } from './take-observations';

/** Other servers and live views hear of commits at most this often. */
const ANNOUNCE_MS = 40;

/** A notification holds 8,000 bytes. */
const MOST_NAMED_BYTES = 6_000;

interface Needs {
  connections: Pick<Connections, 'pool'>;
  bus: Bus;
  log: Logger;
  outbound: Outbound;
  ruleSets: RuleSets;
}

/** The way in for everything that devices report. */
export class Ingest {
  /** Its own connections, so that slow reports and edits can never starve it. */
  private readonly pool: Database;
  private readonly serverDecisions: ServerDecisions;
  private readonly announcing = new Map<string, { timer: NodeJS.Timeout; hasMore: boolean }>();
  readonly lanes = new Map<string, Lane>();
  readonly cacheBudget = new CacheBudget();
  readonly newDevices = new NewDevices();
  /** Observations stored since this server started. */
  observationCount = 0;

  constructor(private readonly needs: Needs) {
    const { connections, bus, log, outbound, ruleSets } = needs;
    this.pool = connections.pool('commits', {
      max: POOL_SIZES.commits,
      pipeline: true,
      onConnect: (client) => client.query(ingestSettings('session')),
    });
    this.serverDecisions = new ServerDecisions(outbound, log);
    // An erased device must not stay in an idle server's memory. Should this fail, the lane has forgotten everything.
    bus.on(
      'erased',
      ({ appId }) =>
        void this.lanes
          .get(appId)
          ?.keepUp()
          .catch(() => undefined),
    );
    bus.on('reconnected', () => this.lanes.forEach((lane) => void lane.forgetDevices()));
    // Compiling another server's edit now keeps it out of the next commit.
    bus.on('edited', ({ appId }) => {
      if (!this.lanes.has(appId)) return;
      ruleSets.current(appId).catch((err: unknown) => {
        const isDeleted = err instanceof Problem && err.status === 404;
        if (!isDeleted) logFailure(log, { err, appId }, 'Could not compile the rules ahead of time');
      });
    });
  }

  lane(appId: string): Lane {
    let lane = this.lanes.get(appId);
    if (!lane) {
      const { log, ruleSets } = this.needs;
      const onCommitted = (turn: Turn): void => this.afterCommit(appId, turn);
      lane = new Lane(appId, {
        pool: this.pool,
        log,
        rules: ruleSets.cacheOf(appId),
        budget: this.cacheBudget,
        onCommitted,
      });
      this.lanes.set(appId, lane);
    }
    return lane;
  }

  /** Notes the rules as an edit begins, and gives what commits that edit with any corrections that it causes. */
  async beginEdit(tx: Tx, appId: string): Promise<(edit: Edit) => Promise<void>> {
    const before = await this.needs.ruleSets.current(appId, tx);
    return (edit) =>
      edit.changes.some(({ kind }) => RULE_KINDS.has(kind))
        ? this.lane(appId).commitRules(edit, before)
        : commit(tx);
  }

  /** For an app that has been deleted. */
  forget(appId: string): void {
    void this.lanes.get(appId)?.forgetDevices();
    this.lanes.delete(appId);
    this.needs.ruleSets.forget(appId);
  }

  /** Resolves once the observations, and everything that followed from them, are on disk. */
  async observe(appId: string, observations: Observation[], options: ObserveOptions): Promise<Observed> {
    const lane = this.lane(appId);
    const deviceIds = observations.map(({ deviceId }) => deviceId);
    const result = await lane.submit(deviceIds, (turn) => {
      const asksBefore = turn.run.asks.length;
      const taken = takeObservations(turn, observations, options, this.newDevices);
      return taken instanceof Problem ? taken : { taken, asks: turn.run.asks.slice(asksBefore) };
    });
    if (result instanceof Problem) throw result;
    const { taken, asks } = result;
    const { actions, present } = taken;
    if (asks.length === 0 || options.isFromTracker) return taken;

    // The reply waits for a server's decision only when that holds up no other device.
    const asking = new Set(asks.map(({ deviceId }) => deviceId));
    if (!present.every(({ profile }) => asking.has(profile.deviceId))) return taken;
    await this.serverDecisions.briefly(asks.map(({ ask }) => ask));
    const decided = await lane
      .submit([...asking], (turn) => collectFor(turn, asking))
      .catch((err: unknown) => {
        // The positions are stored, and the actions wait for the device's next call.
        logFailure(this.needs.log, { err, appId }, 'Could not collect what a server decided');
        return [];
      });
    return { ...taken, actions: [...actions, ...decided] };
  }

  async stop(): Promise<void> {
    for (const lane of this.lanes.values()) await lane.idle();
    await this.serverDecisions.stop();
    for (const { timer } of this.announcing.values()) clearTimeout(timer);
    await this.pool.$client.end();
  }

  private afterCommit(appId: string, turn: Turn): void {
    this.observationCount += turn.observationCount;
    if (turn.run.asks.length > 0) this.serverDecisions.ask(this.lane(appId), turn.run.asks);
    if (turn.parked.size > 0) this.announceWaiting(appId, turn.parked);
    if (turn.devices.records.length > 0) this.announce(appId);
  }

  /** Names each device however many there are, since waking every listener would have them all sync at once. */
  private announceWaiting(appId: string, parked: Set<string>): void {
    let [deviceIds, bytes]: [string[], number] = [[], 0];
    for (const id of parked) {
      deviceIds.push(id);
      bytes += Buffer.byteLength(JSON.stringify(id)) + 1;
      if (bytes < MOST_NAMED_BYTES) continue;
      this.needs.bus.publish('waiting', { appId, deviceIds });
      [deviceIds, bytes] = [[], 0];
    }
    if (deviceIds.length > 0) this.needs.bus.publish('waiting', { appId, deviceIds });
  }

  private announce(appId: string): void {
    const quiet = this.announcing.get(appId);
    if (quiet) return void (quiet.hasMore = true);
    const timer = setTimeout(() => {
      const hasMore = this.announcing.get(appId)?.hasMore;
      this.announcing.delete(appId);
      if (hasMore) this.announce(appId);
    }, ANNOUNCE_MS);
    this.announcing.set(appId, { timer, hasMore: false });
    this.needs.bus.publish('activity', { appId });
  }
}
