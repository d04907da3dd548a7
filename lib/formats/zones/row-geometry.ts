import { cellOf } from '../cells/columns';
import { readPosition, splitPair } from '../cells/coordinates';
import { isBlank } from '../cells/numbers';
import { isWkt, parseWkt } from '../cells/wkt';
import { RowError, quoted } from '../file-error';
import { isRecord } from '../files/geojson';
import type { SheetRow } from '../sheet';
import type { ZoneMapping } from './columns';

const TYPE_BY_DEPTH = ['Point', 'Polygon', 'Polygon', 'MultiPolygon'];

/** A GeoJSON geometry, or bare `[lon, lat]` coordinates as Radar writes them: a point or a ring. */
function jsonGeometry(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new RowError(`The coordinates ${quoted(text)} are not valid JSON, or are cut short`);
  }
  if (isRecord(value)) return value.geometry ?? value;
  const depth = /^[[\s]*/.exec(text)?.[0].replace(/\s/g, '').length ?? 0;
  return { type: TYPE_BY_DEPTH[depth - 1], coordinates: depth === 2 ? [value] : value };
}

/** Built in the file's own order, since the caller swaps every geometry alike. */
function point(lat: string | undefined, lon: string | undefined, swap: boolean): unknown {
  return { type: 'Point', coordinates: swap ? readPosition(lon, lat).reverse() : readPosition(lat, lon) };
}

/** A row's GeoJSON geometry, from wherever the file keeps it. Null when the row has none. */
export function rowGeometry(
  row: SheetRow,
  mapping: ZoneMapping,
  swap: boolean,
  note: (text: string) => void,
): unknown {
  if (cellOf(row, mapping.radarType)?.toLowerCase() === 'isochrone') {
    throw new RowError('An isochrone has no outline in the file; export it as a polygon');
  }
  const shape = cellOf(row, mapping.geometry) ?? '';
  if (isWkt(shape)) return parseWkt(shape);
  if (/^[[{]/.test(shape)) return jsonGeometry(shape);
  const [lat, lon] = [cellOf(row, mapping.lat), cellOf(row, mapping.lon)];
  if (!isBlank(lat) || !isBlank(lon)) return point(lat, lon, swap);
  if (isBlank(shape)) return row.geometry ?? null;

  const pair = splitPair(shape);
  if (!pair)
    throw new RowError(`${quoted(shape)} is neither WKT, JSON coordinates nor a latitude and longitude`);
  const heading = mapping.geometry ?? '';
  if (/(lon|lng).*lat/i.test(heading) || /[EW]/.test(pair[0])) pair.reverse();
  else if (!/lat/i.test(heading) && !/[NS]/.test(pair[0]))
    note('Pairs were read as latitude, then longitude');
  return point(...pair, swap);
}
