import { NEARBY_METERS, zonesNear } from '../../../engine/nearest-zones';
import type { RuleZone } from '../../../engine/rule-zone';
import type { Rules } from '../../../engine/rules';
import { METERS_PER_DEGREE } from '../../../geo/sphere';
import type { LonLat } from '../../../model/fence';
import type { DeviceRules } from '../../../model/sdk';

/** What a phone can be asked to download and keep in its storage. */
const MOST_ZONES = 1_000;
const MOST_VERTICES = 50_000;

/** Cells to the degree, coarsest first. Phones in one cell get the same download, and one that stays put gets a 304. */
export const GRIDS = [25, 100, 1_000];

export function cellOf([lon, lat]: LonLat, grid: number): LonLat {
  return [Math.round(lon * grid) / grid, Math.round(lat * grid) / grid];
}

export interface DownloadArea {
  zones: RuleZone[];
  area: DeviceRules['area'];
}

/** A phone asks again halfway to the edge, so a cell must be small beside the area that is centred on it. */
export function fitsGrid({ area }: DownloadArea, grid: number): boolean {
  return grid === GRIDS.at(-1) || (area?.radiusMeters ?? 0) > (5 * METERS_PER_DEGREE) / grid;
}

const verticesOf = ({ parts }: RuleZone): number =>
  parts.flatMap(({ shape }) => shape.paths).reduce((sum, path) => sum + path.length / 2, 0);

/** As many as fit, in order, and how far off the first is that does not. */
function fitting(candidates: { zone: RuleZone; meters: number }[]): {
  zones: RuleZone[];
  cutMeters?: number;
} {
  const zones: RuleZone[] = [];
  let vertices = 0;
  for (const { zone, meters } of candidates) {
    if (zones.length >= MOST_ZONES || vertices > MOST_VERTICES)
      return { zones, cutMeters: Math.floor(meters) };
    zones.push(zone);
    vertices += verticesOf(zone);
  }
  return { zones };
}

function nearest(rules: Rules, center: LonLat): ReturnType<typeof fitting> {
  // Looking further only when there is room spares measuring a whole city's zones.
  for (let meters = NEARBY_METERS / 32; ; meters *= 2) {
    const found = fitting(zonesNear(rules, center, meters));
    if (found.cutMeters !== undefined || meters >= NEARBY_METERS) return found;
  }
}

/** The nearest zones that fit, and those with only beacons, which need no position. */
export function areaAround(rules: Rules, center: LonLat | null): DownloadArea {
  const all = [...rules.zones.values()];
  const { zones, cutMeters = NEARBY_METERS } = center
    ? nearest(rules, center)
    : fitting(all.map((zone) => ({ zone, meters: 0 })));
  const withBeacons = all.filter(({ parts, beaconIds }) => parts.length === 0 && beaconIds.length > 0);
  return {
    zones: [...new Set([...zones, ...withBeacons.slice(0, MOST_ZONES)])],
    area: center && { center, radiusMeters: cutMeters },
  };
}
