import { and, eq } from 'drizzle-orm';
import type { BeaconRule } from '../../engine/rule-items';
import { type RuleZone, compileZone } from '../../engine/rule-zone';
import { type Rules, compileRules } from '../../engine/rules';
import type { App } from '../../model/app';
import type { Campaign } from '../../model/campaign';
import type { Segment } from '../../model/segment';
import type { Venue } from '../../model/venue';
import type { Zone } from '../../model/zone';
import type { Db } from '../platform/db/database';
import { notFound } from '../platform/problem';
import { webhooks } from '../schema/outgoing';
import { appClocks } from '../schema/tracking';
import { getApp } from './apps/queries';
import { beaconStore } from './beacons/store';
import { campaignStore } from './campaigns/store';
import { segmentStore } from './segments/store';
import type { Store } from './store/store';
import type { Stamp } from './store/write-rows';
import { venueStore } from './venues/store';
import { zoneStore } from './zones/store';

/** The kinds of change that ingest must hear of. */
export const RULE_KINDS: ReadonlySet<string> = new Set([
  'app',
  'venue',
  'zone',
  'beacon',
  'campaign',
  'segment',
  'webhook',
]);

export type KnownZone = RuleZone & Omit<Zone, 'fences'>;

/** An app's configuration at one version, by id and with drafts and disabled zones, and the rules made from it. Read-only. */
export interface RuleSet {
  version: number;
  app: App;
  venues: Map<string, Venue>;
  zones: Map<string, KnownZone>;
  beacons: Map<string, BeaconRule & Stamp & { name: string }>;
  campaigns: Map<string, Campaign>;
  segments: Map<string, Segment>;
  rules: Rules;
  /** So the place of each event is stored, for them to tell. */
  hasWebhooks: boolean;
}

/** Small enough that compiling one leaves the event loop free for ingest. */
const CHUNK = 500;

/** Fetches only the items whose version differs from the one held. */
async function refresh<Fields extends object, Stored extends object, Item extends Stamp>(
  db: Db,
  appId: string,
  store: Store<Fields, Stored>,
  held: Map<string, Item> | undefined,
  prepare: (item: Stored & Stamp) => Item,
): Promise<Map<string, Item>> {
  const { table } = store.spec;
  const { sql: text, params } = db
    .select({ id: table.id, version: table.version })
    .from(table)
    .where(store.live(appId))
    .orderBy(table.id)
    .toSQL();
  const { rows } = await db.$client.query<[string, number]>({ text, values: params, rowMode: 'array' });
  const stale = rows.filter(([id, version]) => held?.get(id)?.version !== version).map(([id]) => id);
  if (held && stale.length === 0 && rows.length === held.size) return held;
  const fetched = new Map<string, Item>();
  for (let start = 0; start < stale.length; start += CHUNK) {
    for (const item of await store.findByIds(db, appId, stale.slice(start, start + CHUNK))) {
      fetched.set(item.id, prepare(item));
    }
  }
  const items = new Map<string, Item>();
  for (const [id] of rows) {
    const item = fetched.get(id) ?? held?.get(id);
    if (item) items.set(id, item);
  }
  return items;
}

export async function loadRuleSet(
  db: Db,
  appId: string,
  version: number,
  held: RuleSet | null,
): Promise<RuleSet> {
  const app = await getApp(db, appId);
  const venues = await refresh(db, appId, venueStore, held?.venues, (venue) => venue);
  const zones = await refresh(db, appId, zoneStore, held?.zones, (zone): KnownZone => compileZone(zone));
  const beacons = await refresh(db, appId, beaconStore, held?.beacons, (beacon) => beacon);
  const campaigns = await refresh(db, appId, campaignStore, held?.campaigns, (campaign) => campaign);
  const segments = await refresh(db, appId, segmentStore, held?.segments, (segment) => segment);
  const rules = compileRules({
    app,
    zones: zones.values(),
    beacons: beacons.values(),
    campaigns: campaigns.values(),
    segments: segments.values(),
  });
  const hasWebhooks =
    (await db.$count(webhooks, and(eq(webhooks.appId, appId), eq(webhooks.enabled, true)))) > 0;
  return { version, app, venues, zones, beacons, campaigns, segments, rules, hasWebhooks };
}

/** Keeps one app's newest rule set. */
export class RuleCache {
  private held: RuleSet | null = null;
  private loading: Promise<unknown> = Promise.resolve();

  constructor(private readonly appId: string) {}

  async current(db: Db): Promise<RuleSet> {
    const [clock] = await db
      .select({ version: appClocks.rulesVersion })
      .from(appClocks)
      .where(eq(appClocks.appId, this.appId));
    if (!clock) throw notFound('app');
    return this.atLeast(db, clock.version);
  }

  /**
   * Outside the app's lock an edit can land halfway through the load. The set is then newer than its version says,
   * which is harmless: the next caller sees a higher version and loads what differs.
   */
  async atLeast(db: Db, version: number): Promise<RuleSet> {
    if (this.held && this.held.version >= version) return this.held;
    const loaded = this.loading.then(async () => {
      const { held } = this;
      return held && held.version >= version
        ? held
        : this.keep(await loadRuleSet(db, this.appId, version, held));
    });
    this.loading = loaded.catch(() => undefined);
    return loaded;
  }

  keep(ruleSet: RuleSet): RuleSet {
    if (!this.held || ruleSet.version >= this.held.version) this.held = ruleSet;
    return this.held;
  }
}

/** Every app's rule set on this server. */
export class RuleSets {
  private readonly caches = new Map<string, RuleCache>();

  constructor(private readonly db: Db) {}

  cacheOf(appId: string): RuleCache {
    const cache = this.caches.get(appId) ?? new RuleCache(appId);
    this.caches.set(appId, cache);
    return cache;
  }

  /** The app's configuration as it stands, compiled. One small query when nothing has changed. */
  current(appId: string, db = this.db): Promise<RuleSet> {
    return this.cacheOf(appId).current(db);
  }

  forget(appId: string): void {
    this.caches.delete(appId);
  }
}
