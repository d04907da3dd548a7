import { BoundsIndex } from '../geo/bounds-index';
import { registeredKeys } from './beacon-identity';
import { type Recall, planRecall } from './recall';
import type { AppRule, BeaconRule, CampaignRule, SegmentRule } from './rule-items';
import type { Part, RuleZone } from './rule-zone';
import { picksZone } from './zone-choice';

export interface RuleSources {
  app: AppRule;
  zones: Iterable<RuleZone>;
  beacons: Iterable<BeaconRule>;
  campaigns: Iterable<CampaignRule>;
  segments: Iterable<SegmentRule>;
}

export interface Rules {
  app: AppRule;
  /** Enabled zones only. */
  zones: Map<string, RuleZone>;
  areas: BoundsIndex<Part>;
  /** Geolines, and the areas of zones that opted in to `cross`. Null when there are none. */
  tripwires: BoundsIndex<Part> | null;
  beaconsByKey: Map<string, BeaconRule[]>;
  zonesByBeacon: Map<string, RuleZone[]>;
  /** Active and paused campaigns, highest priority first. */
  campaigns: Map<string, CampaignRule>;
  /** By group name, the ids of every campaign in it, whatever its status. */
  groups: Map<string, string[]>;
  earning: CampaignRule[];
  usesSpeed: boolean;
  segments: Map<string, SegmentRule>;
  recall: Recall;
  /** Filled as zones are first entered. */
  campaignsByZone: Map<string, CampaignRule[]>;
}

function indexBy<Item>(items: Iterable<Item>, keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const index = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      if (!index.get(key)?.push(item)) index.set(key, [item]);
    }
  }
  return index;
}

function byId<Item extends { id: string }>(items: Item[]): Map<string, Item> {
  return new Map(items.map((item) => [item.id, item]));
}

/** Ids are decimal and rise, so the shorter is the older. */
export function compareIds(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : Number(a > b));
}

export function compileRules(sources: RuleSources): Rules {
  const zones = [...sources.zones].filter((zone) => zone.enabled);
  const parts = zones.flatMap((zone) => zone.parts);
  const tripwires = parts.filter((part) => part.shape.isLine || part.zone.passThrough);
  const everyCampaign = [...sources.campaigns];
  const campaigns = everyCampaign
    .filter(({ status }) => status === 'active' || status === 'paused')
    .sort((a, b) => b.priority - a.priority || compareIds(a.id, b.id));
  const grouped = indexBy(everyCampaign, ({ limits }) => (limits.group ? [limits.group] : []));
  const groups = new Map([...grouped].map(([name, members]) => [name, members.map(({ id }) => id)]));
  const segments = byId([...sources.segments]);
  return {
    app: sources.app,
    zones: byId(zones),
    areas: new BoundsIndex(parts.filter((part) => !part.shape.isLine)),
    tripwires: tripwires.length > 0 ? new BoundsIndex(tripwires) : null,
    beaconsByKey: indexBy(sources.beacons, registeredKeys),
    zonesByBeacon: indexBy(zones, (zone) => zone.beaconIds),
    campaigns: byId(campaigns),
    groups,
    earning: campaigns.filter(({ status, conditions }) => status === 'active' && conditions.earnedActivity),
    usesSpeed: campaigns.some(({ conditions }) => conditions.speed ?? conditions.earnedActivity),
    segments,
    recall: planRecall(campaigns, groups, segments, zones),
    campaignsByZone: new Map(),
  };
}

/** The campaigns that this zone can trigger. Page and attribution campaigns are asked about, not triggered. */
export function campaignsAt(rules: Rules, zone: RuleZone): CampaignRule[] {
  let campaigns = rules.campaignsByZone.get(zone.id);
  if (!campaigns) {
    campaigns = [...rules.campaigns.values()].filter(
      (campaign) =>
        (campaign.kind === 'notification' || campaign.kind === 'listening') && picksZone(campaign, zone),
    );
    rules.campaignsByZone.set(zone.id, campaigns);
  }
  return campaigns;
}
