import {
  formatDate,
  formatDistance,
  formatDuration,
  formatPosition,
  formatSpeed,
  formatTime,
  formatTimeOfDay,
  plural,
} from '@/lib/client/format';
import { languageName } from '../messages/languages';
import { fieldName } from './names';

/** The name of what a field such as `zoneIds` refers to, if it still exists. */
export type NameOf = (field: string, id: string) => string | undefined;

type Position = [lon: number, lat: number];

const POSITION_FIELDS = new Set(['center', 'southWest', 'northEast', 'position']);
const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;
const PATH_FIELDS = new Set(['rings', 'points', 'corners']);

function isBlank(value: unknown): boolean {
  if (value === null || value === undefined || value === '') return true;
  return typeof value === 'object' && Object.values(value).every(isBlank);
}

function plain(field: string, value: unknown, nameOf: NameOf, timeZone?: string): string {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number' && field.endsWith('Seconds')) return formatDuration(value, 4);
  if (typeof value === 'number' && field.endsWith('Meters')) return formatDistance(value);
  if (typeof value === 'number' && field.endsWith('MetersPerSecond')) return formatSpeed(value);
  if (typeof value !== 'string') return String(value);
  if (INSTANT.test(value) && !Number.isNaN(Date.parse(value)))
    return field === 'date' ? formatDate(value, 'UTC') : formatTime(value, timeZone);
  if (field === 'from' || field === 'to') return /^\d\d:\d\d$/.test(value) ? formatTimeOfDay(value) : value;
  return nameOf(field, value) ?? value;
}

/** Enough to tell that an outline was moved, without listing its corners. */
function pathSummary(corners: Position[]): string {
  const mean = (axis: 0 | 1): number =>
    corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  return `${plural(corners.length, 'point')} around ${formatPosition([mean(0), mean(1)], 6)}`;
}

/** A campaign's own data may use the same field names for anything at all. */
const isPosition = (value: unknown): value is Position =>
  Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);

const isNested = (value: unknown): value is object => typeof value === 'object' && value !== null;

/** A stored value in people's words, a line for each part, so that two versions can be compared line by line. */
export function valueLines(field: string, value: unknown, nameOf: NameOf, timeZone?: string): string[] {
  if (field === 'appIds' && value === null) return ['All apps'];
  if (isBlank(value)) return [];
  if (!isNested(value)) return [plain(field, value, nameOf, timeZone)];
  if (Array.isArray(value)) {
    const corners: unknown[] = field === 'rings' ? value.flat() : value;
    if (POSITION_FIELDS.has(field) && isPosition(value)) return [formatPosition(value, 6)];
    if (PATH_FIELDS.has(field) && corners.every(isPosition)) return [pathSummary(corners)];
    if (!value.some(isNested)) return [value.map((item) => plain(field, item, nameOf, timeZone)).join(', ')];
    return value.flatMap((item) =>
      valueLines(field, item, nameOf, timeZone).map((line, index) => (index === 0 ? '• ' : '   ') + line),
    );
  }
  return Object.entries(value).flatMap(([name, part]) => {
    const lines = valueLines(name, part, nameOf, timeZone);
    const label = field === 'translations' ? languageName(name) : fieldName(name);
    if (lines.length <= 1) return lines.map((line) => `${label}: ${line}`);
    return [`${label}:`, ...lines.map((line) => `   ${line}`)];
  });
}
