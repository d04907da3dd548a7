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
import { summarizeHours } from '@/lib/client/hours-summary';
import type { HoursWindow } from '@/lib/model/hours';
import { languageName } from '../messages/languages';
import { fieldName } from './names';

/** The name of what a field such as `zoneIds` refers to, if it still exists. */
export type NameOf = (field: string, id: string) => string | undefined;

/** A `NameOf`, from the name of a thing of one kind, such as `zone`. */
export function namer(find: (kind: string, id: string) => string | undefined): NameOf {
  return (field, id) => {
    const kind = /^(app|zone|region|venue|beacon|segment|campaign)Ids?$/.exec(field)?.[1];
    return kind && (find(kind === 'region' ? 'zone' : kind, id) ?? `No. ${id}`);
  };
}

type Position = [lon: number, lat: number];

const POSITION_FIELDS = new Set(['center', 'southWest', 'northEast', 'position']);
const INSTANT = /^\d{4}-\d\d-\d\dT[\d:.]+Z$/;
const PATH_FIELDS = new Set(['rings', 'points', 'corners']);

/** These hold a word of the API's, such as `greaterThan` or `left_to_right`. */
const WORD_FIELDS = new Set(['operator', 'fact', 'direction', 'band', 'filterType', 'segmentType']);
const TYPE_WORDS = new Map([
  ['enter', 'on entering'],
  ['exit', 'on leaving'],
  ['dwell', 'after a stay'],
  ['cross', 'on crossing'],
  ['join', 'on joining a segment'],
  ['in_app_event', 'in-app event'],
]);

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
  if (WORD_FIELDS.has(field)) return value.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  if (field === 'type') return TYPE_WORDS.get(value) ?? value;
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

const isWindow = (value: unknown): value is HoursWindow =>
  isNested(value) && 'days' in value && Array.isArray(value.days) && 'from' in value && 'to' in value;

/** A stored value in people's words, a line for each part, so that two versions can be compared line by line. */
export function valueLines(field: string, value: unknown, nameOf: NameOf, timeZone?: string): string[] {
  if (field === 'appIds' && value === null) return ['All apps'];
  if (isBlank(value)) return [];
  if (!isNested(value)) return [plain(field, value, nameOf, timeZone)];
  if (Array.isArray(value)) {
    const corners: unknown[] = field === 'rings' ? value.flat() : value;
    if (POSITION_FIELDS.has(field) && isPosition(value)) return [formatPosition(value, 6)];
    if (PATH_FIELDS.has(field) && corners.every(isPosition)) return [pathSummary(corners)];
    if (field === 'hours' && value.every(isWindow)) return value.map((window) => summarizeHours([window]));
    if (!value.some(isNested)) return [value.map((item) => plain(field, item, nameOf, timeZone)).join(', ')];
    return value.flatMap((item) =>
      valueLines(field, item, nameOf, timeZone).map((line, index) => (index === 0 ? '• ' : '   ') + line),
    );
  }
  return Object.entries(value).flatMap(([name, part]) => {
    const isZone = name === 'value' && 'fact' in value && value.fact === 'zone_id';
    const lines = valueLines(
      isZone ? 'zoneId' : name,
      isZone && typeof part === 'number' ? `${part}` : part,
      nameOf,
      timeZone,
    );
    const label = field === 'translations' ? languageName(name) : fieldName(name);
    if (lines.length <= 1) return lines.map((line) => `${label}: ${line}`);
    return [`${label}:`, ...lines.map((line) => `   ${line}`)];
  });
}

export const GAP = '…';
const MOST_UNFOLDED = 12;
const CONTEXT_LINES = 3;

/** Of a long value, just the lines that the other version lacks, or that stand where it has more, and those around. */
export function nearChanges(lines: string[], other: string[]): string[] {
  if (lines.length <= MOST_UNFOLDED) return lines;
  const pairsOf = (all: string[]): string[] => all.map((line, index) => `${all[index - 1]}\n${line}`);
  const [pairs, known] = [pairsOf(lines), new Set(pairsOf(other))];
  const isNear = (index: number): boolean =>
    pairs
      .slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1)
      .some((pair) => !known.has(pair));
  const kept = new Set<number>();
  let heading = 0;
  for (const [index, line] of lines.entries()) {
    // An item's first line says which it is, such as a rule's name.
    if (line.startsWith('•')) heading = index;
    if (isNear(index)) kept.add(heading).add(index);
  }
  const shown = lines.flatMap((line, index) =>
    kept.has(index) ? line : index === 0 || kept.has(index - 1) ? GAP : [],
  );
  return shown.length > 1 ? shown : lines;
}
