import { needsServer } from '../../../engine/offline';
import { type CampaignRule, joinedSegmentOf } from '../../../engine/rule-items';
import type { RuleZone } from '../../../engine/rule-zone';
import { type Rules, compareIds } from '../../../engine/rules';
import { pickedZones } from '../../../engine/zone-choice';
import { type DeviceRules, deviceRulesSchema } from '../../../model/sdk';
import type { Zone } from '../../../model/zone';
import type { RuleSet } from '../../catalog/rule-sets';
import type { DownloadArea } from './download-area';

/** Of a campaign that the device will not fire itself, it learns no more than it needs to list it. */
function campaignFor(
  rules: Rules,
  campaign: CampaignRule,
  zones: RuleZone[],
  engine: number,
): DeviceRules['campaigns'] {
  const zoneIds = pickedZones(campaign, zones).map(({ id }) => id);
  if (campaign.kind === 'attribution' || joinedSegmentOf(campaign) || zoneIds.length === 0) return [];
  const isRemote = needsServer(rules, campaign, engine);
  const withheld = (isRemote || campaign.status !== 'active') && { actions: [], variants: [], audience: {} };
  zoneIds.sort(compareIds);
  // Rules are sent as the ids that they pick, which every release of the SDK reads alike.
  const where = { zoneIds, zoneTags: [], zoneProperties: [] };
  return [{ ...campaign, ...withheld, ...where, goal: null, attribution: null, needsServer: isRemote }];
}

function pick<Shape extends object, Item extends Record<keyof Shape, unknown>>(
  { shape }: { shape: Shape },
  item: Item,
): Pick<Item, keyof Shape> {
  return Object.fromEntries(Object.keys(shape).map((key) => [key, Reflect.get(item, key)])) as Item;
}

// Anyone can register a device and read these, so every field is named in the schema; nothing gets in by default.
const { shape } = deviceRulesSchema;

export function zoneForDevice(zone: Zone): DeviceRules['zones'][number] {
  return pick(shape.zones.element, zone);
}

/** All of a download but its zones. `groups` names every campaign of each, and is yet to be cut to those a device knows. */
export function rulesAround(
  ruleSet: RuleSet,
  { zones, area }: DownloadArea,
  engine: number,
): Omit<DeviceRules, 'zones'> {
  const { app, rules } = ruleSet;
  const campaigns = [...rules.campaigns.values()].flatMap((campaign) =>
    campaignFor(rules, campaign, zones, engine),
  );
  const segmentIds = new Set(campaigns.flatMap(({ audience }) => audience.segmentId ?? []));
  for (const id of segmentIds)
    for (const nested of rules.segments.get(id)?.segmentIds ?? []) segmentIds.add(nested);
  return {
    app: pick(shape.app, app),
    area,
    beacons: [...new Set(zones.flatMap(({ beaconIds }) => beaconIds))]
      .sort(compareIds)
      .flatMap((id) => ruleSet.beacons.get(id) ?? [])
      .map((beacon) => pick(shape.beacons.element, beacon)),
    campaigns: campaigns.map((campaign) => pick(shape.campaigns.element, campaign)),
    segments: [...segmentIds].flatMap((id) => ruleSet.segments.get(id) ?? []),
    groups: [...rules.groups].filter(([name]) => campaigns.some(({ limits }) => limits.group === name)),
  };
}
