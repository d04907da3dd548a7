import { NEARBY_METERS, zonesNear } from '../../../engine/nearest-zones';
import { needsServer } from '../../../engine/offline';
import { type CampaignRule, joinedSegmentOf } from '../../../engine/rule-items';
import type { RuleZone } from '../../../engine/rule-zone';
import { type Rules, compareIds } from '../../../engine/rules';
import type { Device } from '../../../engine/state';
import { pickedZones } from '../../../engine/zone-choice';
import type { LonLat } from '../../../model/fence';
import { type DeviceRules, deviceRulesSchema } from '../../../model/sdk';
import type { RuleSet } from '../../catalog/rule-sets';
import { zoneStore } from '../../catalog/zones/store';
import type { Db } from '../../platform/db/database';

/** What a phone can be asked to download and keep in its storage. */
const MOST_ZONES = 1_000;
const MOST_VERTICES = 50_000;

/** To about 100 m, so that a device that stays put gets the same download, and so a 304. */
const snap = (degrees: number): number => Math.round(degrees * 1_000) / 1_000;

const verticesOf = ({ parts }: RuleZone): number =>
  parts.flatMap(({ shape }) => shape.paths).reduce((sum, path) => sum + path.length / 2, 0);

/** The zones that the device is in, the nearest that fit, and those with beacons, which need no position. */
function chooseZones(
  rules: Rules,
  { fix, memory }: Device,
): { zones: RuleZone[]; area: DeviceRules['area'] } {
  const all = [...rules.zones.values()];
  const center: LonLat | null = fix && [snap(fix.lon), snap(fix.lat)];
  const candidates = center ? zonesNear(rules, center) : all.map((zone) => ({ zone, meters: 0 }));
  const chosen = new Set(memory.visits.flatMap(({ zoneId }) => rules.zones.get(zoneId) ?? []));
  let [vertices, radiusMeters] = [0, NEARBY_METERS];
  for (const { zone, meters } of candidates) {
    if (chosen.size >= MOST_ZONES || vertices > MOST_VERTICES) {
      radiusMeters = Math.floor(meters);
      break;
    }
    chosen.add(zone);
    vertices += verticesOf(zone);
  }
  const withBeacons = all.filter(({ parts, beaconIds }) => parts.length === 0 && beaconIds.length > 0);
  const zones = [...new Set([...chosen, ...withBeacons.slice(0, MOST_ZONES)])];
  return { zones, area: center && { center, radiusMeters } };
}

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

/** Anyone can register a device and read this, so every field is named in the schema; nothing gets in by default. */
export async function rulesForDevice(
  db: Db,
  ruleSet: RuleSet,
  device: Device,
  engine: number,
): Promise<DeviceRules> {
  const { app, rules } = ruleSet;
  const { shape } = deviceRulesSchema;
  const { zones, area } = chooseZones(rules, device);
  const campaigns = [...rules.campaigns.values()].flatMap((campaign) =>
    campaignFor(rules, campaign, zones, engine),
  );
  const segmentIds = new Set(campaigns.flatMap(({ audience }) => audience.segmentId ?? []));
  for (const id of segmentIds)
    for (const nested of rules.segments.get(id)?.segmentIds ?? []) segmentIds.add(nested);
  const { fired, counted } = device.memory.history ?? {};
  const isKnown = (id: string): boolean => rules.campaigns.has(id) || Boolean(fired?.[id] ?? counted?.[id]);
  const stored = await zoneStore.findByIds(
    db,
    app.id,
    zones.map(({ id }) => id),
  );
  return {
    app: pick(shape.app, app),
    area,
    zones: stored.sort((a, b) => compareIds(a.id, b.id)).map((zone) => pick(shape.zones.element, zone)),
    beacons: [...new Set(stored.flatMap(({ beaconIds }) => beaconIds))]
      .flatMap((id) => ruleSet.beacons.get(id) ?? [])
      .map((beacon) => pick(shape.beacons.element, beacon)),
    campaigns: campaigns.map((campaign) => pick(shape.campaigns.element, campaign)),
    segments: [...segmentIds].flatMap((id) => ruleSet.segments.get(id) ?? []),
    groups: [...rules.groups]
      .filter(([name]) => campaigns.some(({ limits }) => limits.group === name))
      .map(([name, ids]) => [name, ids.filter(isKnown)]),
  };
}
