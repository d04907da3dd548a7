import type { KnownZone, RuleSet } from '../../catalog/rule-sets';

/** False for a zone that is only Geolines. */
export function hasOccupancy({ parts, beaconIds }: KnownZone): boolean {
  return beaconIds.length > 0 || parts.some(({ shape }) => !shape.isLine);
}

/** The zone's own factor, or else its venue's, or else the app's. */
export function peoplePerDeviceOf({ app, venues }: Pick<RuleSet, 'app' | 'venues'>, zone: KnownZone): number {
  return zone.peoplePerDevice ?? venues.get(zone.venueId ?? '')?.peoplePerDevice ?? app.peoplePerDevice;
}
