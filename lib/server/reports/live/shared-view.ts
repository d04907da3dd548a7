import type { ShareLimits, SharedView } from '../../../model/share-link';
import type { Venue } from '../../../model/venue';
import type { KnownZone, RuleSet } from '../../catalog/rule-sets';
import { zoneStore } from '../../catalog/zones/store';
import type { Db } from '../../platform/db/database';
import { listLiveZones } from './layout';

export function sharedZones({ zones }: RuleSet, { zoneIds }: ShareLimits): KnownZone[] {
  const chosen = zoneIds ? zoneIds.flatMap((id) => zones.get(id) ?? []) : [...zones.values()];
  return chosen.filter(({ enabled }) => enabled);
}

/** A link to chosen zones shows only the venues and floors that they are on. */
export function sharedVenues(ruleSet: RuleSet, limits: ShareLimits): Venue[] {
  if (limits.shows === 'words') return [];
  const venues = [...ruleSet.venues.values()];
  if (!limits.zoneIds) return venues;
  const zones = sharedZones(ruleSet, limits);
  return venues.flatMap((venue) => {
    const levels = zones.flatMap(({ venueId, floor }) => (venueId === venue.id ? [floor] : []));
    const floors = venue.floors.filter(({ level }) => levels.includes(level) || levels.includes(null));
    return floors.length > 0 ? { ...venue, floors } : [];
  });
}

/** All that a link's map draws. */
export async function sharedView(
  db: Db,
  ruleSet: RuleSet,
  limits: ShareLimits,
): Promise<Omit<SharedView, 'map'>> {
  const { id: appId, name, timeZone } = ruleSet.app;
  const { shows, zoneIds } = limits;
  if (shows === 'words') return { name, timeZone, shows, zones: [], venues: [] };
  const stored = await (zoneIds ? zoneStore.findByIds(db, appId, zoneIds) : zoneStore.find(db, appId));
  const fences = new Map(stored.map((zone) => [zone.id, zone.fences]));
  const zones = new Map(sharedZones(ruleSet, limits).map((zone) => [zone.id, zone]));
  const live = await listLiveZones(db, { ...ruleSet, zones });
  return {
    ...{ name, timeZone, shows },
    zones: live.map((zone) => ({ ...zone, fences: fences.get(zone.id) ?? [] })),
    venues: sharedVenues(ruleSet, limits),
  };
}
