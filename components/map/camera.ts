import type { Bounds } from '@/lib/geo/path';
import type { LonLat } from '@/lib/model/fence';
import { overlaps } from './bounds';
import type { GlMap } from './library';

interface View {
  center: LonLat;
  zoom: number;
}

/** The view in the address, written `map=zoom/lat/lon`. */
export function viewInAddress(): View | null {
  const [zoom = NaN, lat = NaN, lon = NaN] =
    new URLSearchParams(location.search).get('map')?.split('/').map(Number) ?? [];
  return zoom >= -2 && zoom <= 24 && Math.abs(lat) <= 90 && Number.isFinite(lon)
    ? { center: [lon, lat], zoom }
    : null;
}

export function startingView(viewInUrl: boolean): View {
  return (viewInUrl && viewInAddress()) || { center: [10, 30], zoom: 1 };
}

export function writeViewToAddress(map: GlMap): void {
  const { lng, lat } = map.getCenter();
  const query = new URLSearchParams(location.search);
  query.set('map', [map.getZoom().toFixed(2), lat.toFixed(6), lng.toFixed(6)].map(Number).join('/'));
  // Passing the router's own state keeps it out of this: told of each pan, it would drop a navigation under way.
  history.replaceState(history.state, '', `?${query.toString().replaceAll('%2F', '/')}`);
}

/** Maps whose view someone has chosen, and which must no longer jump to fit their data. */
export const placedMaps = new WeakSet<GlMap>();

const MERCATOR_LIMIT = 85;

export function fitBounds(map: GlMap, [west, south, east, north]: Bounds, maxZoom = 17.5): void {
  const { clientWidth, clientHeight } = map.getContainer();
  const clamp = (lat: number): number => Math.max(-MERCATOR_LIMIT, Math.min(MERCATOR_LIMIT, lat));
  const duration = placedMaps.has(map) ? 500 : 0;
  placedMaps.add(map);
  map.fitBounds([west, clamp(south), east, clamp(north)], {
    padding: Math.min(clientWidth, clientHeight) * 0.12,
    maxZoom,
    duration,
  });
}

/** Whether the bounds are wholly on screen and large enough to work with. */
export function isWellInView(map: GlMap, [west, south, east, north]: Bounds): boolean {
  const { clientWidth, clientHeight } = map.getContainer();
  const [topLeft, bottomRight] = [map.project([west, north]), map.project([east, south])];
  const inside =
    topLeft.x >= 0 && topLeft.y >= 0 && bottomRight.x <= clientWidth && bottomRight.y <= clientHeight;
  return inside && (map.getZoom() >= 16 || topLeft.dist(bottomRight) >= 80);
}

const STREET_ZOOM = 14;

/** Whether some of the bounds are on screen, at a zoom where a building can be made out. */
export function isPartlyInView(map: GlMap, bounds: Bounds): boolean {
  const [southWest, northEast] = map.getBounds().toArray();
  return map.getZoom() >= STREET_ZOOM && overlaps(bounds, [...southWest, ...northEast]);
}
