import type { Geometry } from 'geojson';
import { RowError, quoted } from '../file-error';

const TYPES = [
  'Point',
  'MultiPoint',
  'LineString',
  'MultiLineString',
  'Polygon',
  'MultiPolygon',
  'GeometryCollection',
];
const KEYWORD = new RegExp(String.raw`\b(${TYPES.join('|')})\s*(?:ZM|Z|M)?\s*(?=\(|EMPTY)`, 'gi');
const TOKEN = /[(),]|[^\s(),]+/g;

export function isWkt(text: string): boolean {
  return /^(SRID=\d+;\s*)?(multi|geometry)?(point|linestring|polygon|collection)[\sZM]*(\(|EMPTY)/i.test(
    text,
  );
}

/** GeoJSON from well-known text. Strict about the brackets, so that no part of a cell is passed over. */
export function parseWkt(source: string): unknown {
  const [prefix = '', system = '4326'] = /^SRID=(\d+);/i.exec(source) ?? [];
  if (system !== '4326') {
    throw new RowError(`The shape is in the projected system ${system}; export it as WGS 84 (EPSG:4326)`);
  }
  const tokens = (source.slice(prefix.length).replace(KEYWORD, '$1 ').match(TOKEN) ?? []).reverse();
  const fail = (): never => {
    throw new RowError(`The shape ${quoted(source)} is not valid WKT, or is cut short`);
  };

  function list(depth: number): unknown[] {
    const opener = tokens.pop();
    if (opener?.toUpperCase() === 'EMPTY') return [];
    if (opener !== '(' || depth > 10) fail();
    const items = [item(depth + 1)];
    for (let token = tokens.pop(); token !== ')'; token = tokens.pop()) {
      items.push(token === ',' ? item(depth + 1) : fail());
    }
    return items;
  }

  function item(depth: number): unknown {
    const next = tokens.at(-1) ?? '';
    if (next === '(') return list(depth);
    if (!/^[a-z]/i.test(next)) {
      const position: number[] = [];
      while (/^[^(),]/.test(tokens.at(-1) ?? '')) position.push(Number(tokens.pop()));
      return position.length >= 2 && position.length <= 4 ? position : fail();
    }
    const type = TYPES.find((name) => name.toLowerCase() === next.toLowerCase()) ?? fail();
    tokens.pop();
    const items = list(depth);
    if (type === 'GeometryCollection') return { type, geometries: items };
    // Each point of a MULTIPOINT may or may not have brackets of its own.
    if (type.endsWith('Point')) return { type: 'MultiPoint', coordinates: items.map((at) => [at].flat(2)) };
    return { type, coordinates: items };
  }

  const geometry = item(0);
  return tokens.length > 0 ? fail() : geometry;
}

function coordinatesText(value: unknown[]): string {
  return Array.isArray(value[0])
    ? `(${(value as unknown[][]).map(coordinatesText).join(', ')})`
    : value.join(' ');
}

export function writeWkt(geometry: Geometry): string {
  const keyword = geometry.type.toUpperCase();
  if (geometry.type === 'GeometryCollection')
    return `${keyword} (${geometry.geometries.map(writeWkt).join(', ')})`;
  return `${keyword} ${coordinatesText(geometry.type === 'Point' ? [geometry.coordinates] : geometry.coordinates)}`;
}
