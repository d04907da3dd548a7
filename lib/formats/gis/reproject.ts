import { longitudeNear } from '../../geo/sphere';
import type { LonLat } from '../../model/fence';
import { FileError, quoted } from '../file-error';
import { isWgs84 } from '../files/geojson';
import type { Feature } from '../sheet';
import { mapPoints } from './map-points';
import type { Projection } from './projection';

/** Grids are used somewhat past the area that they were made for. */
const MARGIN_DEGREES = 5;
const MOST_SYSTEMS = 50;

function couldBeDegrees([x, y]: LonLat): boolean {
  return Math.abs(x) <= 360 && Math.abs(y) <= 180;
}

function isWithin({ areas }: Projection, [lon, lat]: LonLat): boolean {
  return (
    areas.length === 0 ||
    areas.some(({ llon, rlon, slat, nlat }) => {
      const half = ((rlon < llon ? rlon + 360 : rlon) - llon) / 2;
      const across = Math.abs(longitudeNear(lon, llon + half) - llon - half);
      return across <= half + MARGIN_DEGREES && lat >= slat - MARGIN_DEGREES && lat <= nlat + MARGIN_DEGREES;
    })
  );
}

function convert(feature: Feature, projection: Projection): Feature {
  let [points, small, outside] = [0, 0, 0];
  const geometry = mapPoints(feature.geometry, (point) => {
    const moved = projection.toWgs84(point);
    points++;
    if (couldBeDegrees(point)) small++;
    if (!isWithin(projection, moved)) outside++;
    return moved;
  });
  const name = quoted(projection.name);
  const problem =
    points > 0 && small === points && !projection.inDegrees
      ? `The file declares ${name}, but these coordinates look like degrees or are empty; export it again with the right coordinate system`
      : points > 0 && outside === points
        ? `It lies far outside the area of ${name}, so the file's coordinate system is probably wrong`
        : undefined;
  return { properties: feature.properties, geometry, problem: feature.problem ?? problem };
}

/** The features in WGS 84, each converted from the system that it declares. */
export async function reproject(features: Feature[], warnings: string[]): Promise<Feature[]> {
  const systems = new Set(features.flatMap(({ system }) => (system && !isWgs84(system) ? system : [])));
  if (systems.size > MOST_SYSTEMS)
    throw new FileError('The file mixes too many coordinate systems. Export it in one.');
  const projections = new Map<string | undefined, Projection>();
  for (const system of systems) {
    if (/^GEOGCS\["(GCS_WGS_1984|WGS 84)"/.test(system)) continue;
    const projection = await (await import('./projection')).findProjection(system, warnings);
    projections.set(system, projection);
  }
  return features.map((feature) => {
    const projection = projections.get(feature.system);
    return projection ? convert(feature, projection) : feature;
  });
}

/** Shapefiles and Esri JSON have no default system, so one that names none is taken for degrees only if it can be. */
export function checkUndeclared(features: Feature[], missing: string, warnings: string[]): void {
  let [points, degrees] = [0, 0];
  for (const { system, geometry } of features) {
    if (system) continue;
    mapPoints(geometry, (point) => {
      points++;
      if (couldBeDegrees(point)) degrees++;
      return point;
    });
  }
  if (degrees * 2 < points) {
    throw new FileError(
      `${missing}, and its coordinates are not degrees. Export it again with its coordinate system.`,
    );
  }
  if (points > 0) warnings.push(`${missing}, so it was read as WGS 84. Check the places on the map.`);
}
