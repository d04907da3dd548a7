import type { Mapping } from '../../model/import';
import { quoted } from '../file-error';
import { isRecord } from '../files/geojson';
import { type Sheet, samplesOf } from '../sheet';
import { holdsSides, unusedColumns, wordsOf } from './columns';
import { POLAR_DEGREES, mostly, parseDegrees } from './coordinates';
import { joinPositionParts } from './position-parts';

type PositionMapping = Mapping<'lat' | 'lon' | 'floor'>;

/** Far more than any one site is across. */
const WIDEST_SITE_DEGREES = 5;

function degreesIn(sheet: Sheet, column: string): number[] {
  return sheet.rows.map((row) => parseDegrees(row.cell(column) ?? '')).filter(Number.isFinite);
}

/** The share of a column that is no latitude, or a very unlikely one. A single slip in a long file counts for little. */
function oddShare(sheet: Sheet, column: string): number {
  const all = degreesIn(sheet, column);
  return all.filter((degrees) => degrees > 90 || degrees < -POLAR_DEGREES).length / all.length;
}

/**
 * For a table whose headings do not help: the first two neighbouring columns of degrees. Says what it chose.
 * A caller that is going to swap them expects the first to be taken for the latitude wherever it can be one.
 */
export function guessPositionColumns(sheet: Sheet, mapping: PositionMapping, willSwap = false): void {
  if (mapping.lat !== undefined || mapping.lon !== undefined) return;
  const free = unusedColumns(sheet, mapping).filter((column) => !holdsSides(sheet, column));
  const holds = (column: string, axis: 'lat' | 'lon'): boolean =>
    mostly(
      samplesOf(sheet, column),
      (text) => /[.,°]/.test(text) && Math.abs(parseDegrees(text, axis)) <= (axis === 'lat' ? 90 : 180),
    );
  for (const [index, column] of free.entries()) {
    const next = free[index + 1];
    if (!next) return;
    const forwards = holds(column, 'lat') && holds(next, 'lon');
    const backwards = holds(next, 'lat') && holds(column, 'lon');
    if (!forwards && !backwards) continue;
    const reversed =
      !forwards || (backwards && !willSwap && oddShare(sheet, column) > oddShare(sheet, next) + 0.1);
    const [lat, lon] = reversed ? [next, column] : [column, next];
    Object.assign(mapping, { lat, lon });
    sheet.warnings.push(
      `No heading names the position, so ${quoted(lat)} was read as latitude and ${quoted(lon)} as longitude. Check that they are not swapped.`,
    );
    return;
  }
}

/** GIS tools head degrees x and y, but so do floor plans their metres. */
function mayBeOnPlan(sheet: Sheet, columns: string[], hasFloors: boolean): boolean {
  if (!columns.every((column) => /^(point)?[xy]|^(east|north)ing/.test(wordsOf(column).join(''))))
    return false;
  if (columns.some((column) => /[([] ?(m|cm|mm|ft|px|met(er|re)s|feet|pixels) ?[)\]]/i.test(column)))
    return true;
  const axes = columns.map((column) => degreesIn(sheet, column).sort((a, b) => a - b));
  const samples = columns.flatMap((column) => samplesOf(sheet, column));
  if (!mostly(samples, (text) => /[.,]\d{3}\d*[1-9]|°/.test(text))) return true;
  const isWide = axes.some((values) => (values.at(-1) ?? 0) - (values[0] ?? 0) > WIDEST_SITE_DEGREES);
  return isWide && (hasFloors || axes.every(([least = 0]) => least >= 0));
}

/** Once the columns are chosen: joins their parts to them, and warns if they may not be degrees at all. */
export function settlePosition(sheet: Sheet, mapping: PositionMapping): void {
  const { lat, lon } = mapping;
  if (!lat || !lon) return;
  joinPositionParts(sheet, { lat, lon }, unusedColumns(sheet, mapping));
  if (!mayBeOnPlan(sheet, [lon, lat], Boolean(mapping.floor))) return;
  sheet.warnings.push(
    `${quoted(lon)} and ${quoted(lat)} were read as longitude and latitude, but may be metres on a plan or a grid. Check the places on a map.`,
  );
}

/** For readers that take a position from columns only: gives features that are points a column for each coordinate. */
export function addPointColumns(sheet: Sheet): void {
  const pointOf = (geometry: unknown): unknown[] | undefined =>
    isRecord(geometry) && geometry.type === 'Point' && Array.isArray(geometry.coordinates)
      ? geometry.coordinates
      : undefined;
  const added = ['longitude', 'latitude'];
  if (
    sheet.columns.some((column) => /^lat/i.test(column)) ||
    !sheet.rows.some(({ geometry }) => pointOf(geometry))
  )
    return;
  sheet.columns = [...sheet.columns, ...added];
  sheet.rows = sheet.rows.map((row) => ({
    ...row,
    cell: (column) =>
      added.includes(column)
        ? String(pointOf(row.geometry)?.[added.indexOf(column)] ?? '')
        : row.cell(column),
  }));
}
