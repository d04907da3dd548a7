import { quoted } from '../file-error';
import type { Sheet } from '../sheet';

const VAGUE_HEADING = /^\W*(_?id|name|column \d+)\W*$/i;
const UUID_OR_HASH = /^[\da-f-]{24,}$/i;

/** Text from web pages and spreadsheets brings hard spaces and invisible marks, which would make a twin device. */
export function plainDeviceId(text: string): string {
  return text
    .normalize('NFC')
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g, '')
    .replace(/[\u2010\u2011]/g, '-')
    .replace(/[\p{Zs}\t]+/gu, ' ')
    .trim();
}

/** Whether a column such as `id` identifies each row and not its device. Says so, or that it is in doubt. */
export function numbersRows(sheet: Sheet, column: string, timeColumn: string | null | undefined): boolean {
  if (!VAGUE_HEADING.test(column) || sheet.rows.length < 2) return false;
  const ids = sheet.rows.flatMap((row) => row.cell(column) || []);
  // A few rows may be in the file twice.
  if (ids.length < 2 || new Set(ids).size < ids.length * 0.95) return false;
  // A fleet at one moment also has a row for each device.
  const times = new Set(sheet.rows.map((row) => row.cell(timeColumn ?? '')));
  if (times.size * 2 <= ids.length) return false;
  if (ids.every((id) => /^\d{1,12}(\.0)?$/.test(id) || UUID_OR_HASH.test(id))) {
    sheet.warnings.push(
      `${quoted(column)} only numbers the rows, so it was not read as the device. If it is the device, choose it.`,
    );
    return true;
  }
  if (ids.length > 2) {
    sheet.warnings.push(
      `${quoted(column)} was read as the device, though it differs in each row and may only label the rows.`,
    );
  }
  return false;
}

/** Ids that differ only in case, spacing or leading zeros may well be different devices, so they stay apart. */
export function lookAlikeWarnings(points: { deviceId: string }[]): string[] {
  const first = new Map<string, string>();
  for (const id of new Set(points.map(({ deviceId }) => deviceId))) {
    const key = id.toLowerCase().replace(/ |^0+(?=\d)/g, '');
    const twin = first.get(key);
    if (twin)
      return [`Some devices look alike, as ${quoted(twin)} and ${quoted(id)} do, and were kept apart.`];
    first.set(key, id);
  }
  return [];
}
