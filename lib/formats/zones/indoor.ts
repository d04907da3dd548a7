import { pathBounds } from '../../geo/path';
import { mostly } from '../cells/coordinates';
import { parseLevels } from '../cells/levels';
import { quoted } from '../file-error';
import { mapPoints } from '../gis/map-points';
import { type Sheet, samplesOf } from '../sheet';

/** About the length of an airport terminal. */
const BUILDING_DEGREES = 0.02;
const FEATURES_SAMPLED = 200;

function degreesAcross(geometry: unknown): number {
  const path: number[] = [];
  mapPoints(geometry, (point) => (path.push(...point), point));
  const [west, south, east, north] = pathBounds(path);
  return Math.max(east - west, north - south);
}

/** Whether the features' `level` is their floor, and not the rank of a region or a school. Says so if it is not. */
export function holdsFloors(sheet: Sheet, column: string): boolean {
  if (sheet.columns.includes('indoor')) return true;
  const samples = samplesOf(sheet, column);
  if (!mostly(samples, (text) => parseLevels(text).length > 0)) return false;
  const shapes = sheet.rows.slice(0, FEATURES_SAMPLED).flatMap(({ geometry }) => geometry ?? []);
  const hasGround = samples.flatMap(parseLevels).some((level) => level <= 0);
  // Rooms may be in several buildings, but then some are on the ground.
  const indoors = hasGround
    ? shapes.every((shape) => degreesAcross(shape) < BUILDING_DEGREES)
    : degreesAcross(shapes) < BUILDING_DEGREES;
  if (!indoors) {
    sheet.warnings.push(
      `${quoted(column)} was not read as the floor, because the places do not look like rooms. If it is the floor, choose it.`,
    );
  }
  return indoors;
}
