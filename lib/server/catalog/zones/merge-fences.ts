import type { ZoneDraft } from '../../../formats/zones/read-zones';
import { fenceBounds } from '../../../geo/outline';
import { METERS_PER_DEGREE, RADIANS, wrapLongitude } from '../../../geo/sphere';
import { type Fence, type LonLat, onlyCircle } from '../../../model/fence';

/** A list's pin is often on the road or the car park, a little way from the outline that someone drew. */
const NEAR_METERS = 250;

type Bounds = ReturnType<typeof fenceBounds>;

export function isNear([lon, lat]: LonLat, boxes: Bounds[]): boolean {
  const margin = NEAR_METERS / METERS_PER_DEGREE;
  return boxes.some(([west, south, east, north]) => {
    const beside = Math.abs(wrapLongitude(lon - (west + east) / 2)) - (east - west) / 2;
    return lat >= south - margin && lat <= north + margin && beside * Math.cos(lat * RADIANS) <= margin;
  });
}

/** The position of a row that gives one and says nothing of size or shape. */
export function barePoint({ fields, unsized }: ZoneDraft): LonLat | undefined {
  return unsized?.length ? onlyCircle(fields.fences)?.center : undefined;
}

/** A zone's fences after a row: a point with no radius moves a circle, and leaves a drawn shape alone. */
export function mergeFences(stored: Fence[], draft: ZoneDraft, note: (text: string) => void): Fence[] {
  const point = barePoint(draft);
  if (point && stored.length > 0 && !onlyCircle(stored)) {
    if (
      !isNear(
        point,
        stored.map((fence) => fenceBounds(fence)),
      )
    )
      note(
        'A zone kept its drawn shape, though the file puts it somewhere else. Move it, or give the row a radius',
      );
    return stored;
  }
  const circles = stored.filter((fence) => fence.type === 'circle');
  let place = -1;
  return draft.fields.fences.map((fence) => {
    if (fence.type !== 'circle' || !draft.unsized?.includes(++place)) return fence;
    const same = circles.find(({ center }) => String(center) === String(fence.center)) ?? circles[place];
    return { ...fence, radiusMeters: same?.radiusMeters ?? fence.radiusMeters };
  });
}
