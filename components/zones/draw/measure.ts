import { formatArea, formatDistance } from '@/lib/client/format';
import { fenceBounds } from '@/lib/geo/outline';
import { toShape } from '@/lib/geo/shape';
import { METERS_PER_DEGREE, RADIANS, lengthMeters } from '@/lib/geo/sphere';
import type { Fence } from '@/lib/model/fence';

/** Phones commonly report an accuracy of 10 to 25 m, so a narrower fence is easily missed. */
export const NARROWEST_FOR_GPS_METERS = 25;

/** The one figure that says most about a fence's size. */
export function shortMeasure(fence: Fence): string {
  if (fence.type === 'circle') return `${formatDistance(fence.radiusMeters)} radius`;
  return fence.type === 'geoline'
    ? `${formatDistance(lengthMeters(fence.points))} long`
    : formatArea(toShape(fence).squareMeters);
}

export function measure(fence: Fence): string {
  if (fence.type === 'geoline') return shortMeasure(fence);
  const area = formatArea(toShape(fence).squareMeters);
  if (fence.type === 'circle') return `${shortMeasure(fence)} · ${area}`;
  if (fence.type === 'polygon')
    return `${formatDistance(lengthMeters(fence.rings[0] ?? []))} around · ${area}`;
  const [west, south, east, north] = fenceBounds(fence);
  const width = (east - west) * METERS_PER_DEGREE * Math.cos(((south + north) / 2) * RADIANS);
  return `${formatDistance(width)} × ${formatDistance((north - south) * METERS_PER_DEGREE)} · ${area}`;
}

export function isTooSmallForGps(fence: Fence): boolean {
  const meters = fence.type === 'geoline' ? lengthMeters(fence.points) : toShape(fence).widthMeters;
  return meters < NARROWEST_FOR_GPS_METERS;
}
