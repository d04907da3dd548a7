import type { Delivery } from '../../model/action';
import type { Observation } from '../../model/observation';
import { type Database, connect } from '../db/database';
import { Problem } from '../http/problem';
import type { Services } from '../services';
import { ingestSettings } from './clock';
import { Lane } from './lane';
import type { RuleSet } from './rule-set';
import { ServerDecisions } from './server-decisions';
import type { Turn } from './turn';

/** Other servers and live views hear of commits at most this often. */
const ANNOUNCE_MS = 40;

/** A notification holds 8,000 bytes. */
const MOST_NAMED_BYTES = 6_000;

export interface ObserveOptions {
  /** The caller has only the public key, which cannot speak for a device that has a token of its own. */
  isPublic?: boolean;
  /** `reply` hands over new and waiting actions; `wait` keeps new ones for the device; `drop` is for a device that shows none. */
  actions: 'reply' | 'wait' | 'drop';
}

export interface Observed {
  actions: Delivery[];
  /** Devices whose observations were ignored for want of their token. */
  refused: ReadonlySet<string>;
}

const NO_ONE: ReadonlySet<string> = new Set();

/** The way in for everything that devices report. */
export class Ingest {
  /** Its own connections, so that slow reports and edits can never starve it. */
  private readonly pool: Database;
  private readonly serverDecisions: ServerDecisions;
  private readonly announcing = new Map<string, { timer: NodeJS.Timeout; hasMore: boolean }>();
  readonly lanes = new Map<string, Lane>();
  /** Observations stored since this server started. */
  observationCount = 0;

  constructor(private readonly services: Services) {
    this.pool = connect(services.databaseUrl, {
      max: 4,
      pipeline: true,
      onConnect: (client) => client.query(ingestSettings('session')),
    });
    this.serverDecisions = new ServerDecisions(services);
  }

  lane(appId: string): Lane {
    let lane = this.lanes.get(appId);
    if (!lane) {
      lane = new Lane(appId, this.pool, this.services.features, (turn) => this.afterCommit(appId, turn));
      this.lanes.set(appId, lane);
    }
    return lane;
  }

  /** The app's configuration as it stands, compiled. One small query when nothing has changed. */
  rules(appId: string): Promise<RuleSet> {
    return this.lane(appId).rules.current(this.services.db);
  }

  /** Resolves once the observations, and everything that followed from them, are on disk. */
  async observe(appId: string, observations: Observation[], options: ObserveOptions): Promise<Observed> {
    const lane = this.lane(appId);
    const deviceIds = observations.map(({ deviceId }) => deviceId);
    const result = await lane.submit(deviceIds, (turn) => {
      if (turn.ruleSet.app.archived) return null;
      const refused = options.isPublic
        ? new Set(deviceIds.filter((id) => turn.device(id).tokenHash))
        : NO_ONE;
      const allowed =
        refused.size > 0 ? observations.filter(({ deviceId }) => !refused.has(deviceId)) : observations;
      const asksBefore = turn.run.asks.length;
      turn.observe(allowed);
      const fresh = options.actions === 'wait' ? [] : turn.takeDeliveries();
      const actions = options.actions === 'reply' ? [...collectFor(turn, allowed), ...fresh] : [];
      return { actions, refused, allowed, asks: turn.run.asks.slice(asksBefore) };
    });
    if (!result)
      throw new Problem(403, 'This app is archived. Restore it in its settings to send it positions.');
    const { actions, refused, allowed, asks } = result;
    if (asks.length === 0 || options.actions !== 'reply') return { actions, refused };
    // The reply waits for a server's decision only when that holds up no other device.
    const asking = new Set(asks.map(({ deviceId }) => deviceId));
    if (!allowed.every(({ deviceId }) => asking.has(deviceId))) return { actions, refused };
    await this.serverDecisions.settled(asks.map(({ ask }) => ask));
    const decided = await lane.submit([...asking], (turn) => collectFor(turn, allowed)).catch(() => []);
    return { actions: [...actions, ...decided], refused };
  }

  async stop(): Promise<void> {
    for (const lane of this.lanes.values()) await lane.idle();
    await this.serverDecisions.settled();
    for (const { timer } of this.announcing.values()) clearTimeout(timer);
    await this.pool.$client.end();
  }

  private afterCommit(appId: string, turn: Turn): void {
    this.observationCount += turn.observationCount;
    for (const { deviceId, ask } of turn.run.asks) this.serverDecisions.ask(appId, deviceId, ask);
    if (turn.parked.size > 0) {
      const named = [...turn.parked];
      const fits = Buffer.byteLength(JSON.stringify(named)) < MOST_NAMED_BYTES;
      this.services.bus.publish('waiting', { appId, deviceIds: fits ? named : null });
    }
    if (turn.devices.records.length > 0) this.announce(appId);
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
    this.services.bus.publish('activity', { appId });
  }
}

function collectFor(turn: Turn, observations: Observation[]): Delivery[] {
  const collected: Delivery[] = [];
  if (!turn.hasWaiting()) return collected;
  for (const { deviceId } of observations) {
    const record = turn.device(deviceId);
    // What waits for a device with a token stays until that device acknowledges it.
    if (record.waiting && !record.tokenHash) collected.push(...turn.collect(record));
  }
  return collected;
}
