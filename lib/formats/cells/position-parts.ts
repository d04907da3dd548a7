// Loggers and cameras spread a coordinate over several columns: degrees, minutes, seconds and hemisphere.

import { quoted } from '../file-error';
import { type Sheet, type SheetRow, samplesOf } from '../sheet';
import { holdsSides, wordsOf } from './columns';
import { mostly, parseDegrees } from './coordinates';
import { isBlank } from './numbers';

type Axis = 'lat' | 'lon';

const AXES = {
  lat: {
    sides: /^(n|north|nord|s|south|sud|süd)\.?$/i,
    heading: /^(ns|sn|northsouth|nors)|lat|hemi/,
    minus: /^(s|south)$/,
  },
  lon: {
    sides: /^(e|east|est|ost|w|west|o)\.?$/i,
    heading: /^(ew|we|eo|ow|eastwest|eorw)|lon|lng|hemi/,
    minus: /^(w|west)$/,
  },
};

function holdsSidesOf(sheet: Sheet, column: string, axis: Axis): boolean {
  return mostly(samplesOf(sheet, column), (text) => AXES[axis].sides.test(text));
}

function neighbour(sheet: Sheet, column: string, free: string[], axis: Axis): string | undefined {
  const at = sheet.columns.indexOf(column);
  return [1, -1, 2]
    .map((step) => sheet.columns[at + step] ?? '')
    .find((other) => free.includes(other) && holdsSides(sheet, other) && holdsSidesOf(sheet, other, axis));
}

/** A column of North and South may be a sales region, so it needs a telling heading, or a partner for the other axis. */
function sideColumn(
  sheet: Sheet,
  columns: Record<Axis, string>,
  free: string[],
  axis: Axis,
): string | undefined {
  const headed = free.find(
    (column) => AXES[axis].heading.test(wordsOf(column).join('')) && holdsSidesOf(sheet, column, axis),
  );
  if (headed) return headed;
  const other = axis === 'lat' ? 'lon' : 'lat';
  const beside = neighbour(sheet, columns[axis], free, axis);
  if (!beside || neighbour(sheet, columns[other], free, other)) return beside;
  if (samplesOf(sheet, beside).some((text) => /^[sw]$/i.test(text))) {
    sheet.warnings.push(
      `${quoted(beside)} was not read as the hemisphere of ${quoted(columns[axis])}. If it is, head it ${axis === 'lat' ? 'N/S' : 'E/W'}.`,
    );
  }
  return undefined;
}

/** "Longitude (°W)" holds degrees west, unless the file has minus signs of its own. */
function sideInHeading(sheet: Sheet, column: string, axis: Axis): string {
  const words = wordsOf(column.replace(/[()[\]]/g, ' '));
  const sides = words.filter((word) => AXES[axis].sides.test(word));
  const [side = ''] = sides;
  if (sides.length !== 1 || !AXES[axis].minus.test(side)) return '';
  if (sheet.rows.some((row) => parseDegrees(row.cell(column) ?? '') < 0)) return '';
  sheet.warnings.push(
    `${quoted(column)} was read as degrees ${axis === 'lat' ? 'south' : 'west'}, as its heading says.`,
  );
  return side;
}

/** "Lat min" for "Lat deg". */
function partColumn(column: string, free: string[], unit: RegExp): string | undefined {
  const stem = (heading: string, word: RegExp): string | undefined => {
    const words = wordsOf(heading);
    return words.some((part) => word.test(part))
      ? words.filter((part) => !word.test(part)).join()
      : undefined;
  };
  const own = stem(column, /^(d|deg(rees?)?)$/);
  return own === undefined ? undefined : free.find((other) => stem(other, unit) === own);
}

/** The E of `3.4E+01` is no hemisphere. */
function withoutExponent(text: string): string {
  return /\de[-+]?\d+$/i.test(text) ? String(parseDegrees(text)) : text;
}

/** Makes the latitude and longitude columns give whole coordinates, and takes their parts out of the sheet. */
export function joinPositionParts(sheet: Sheet, columns: Record<Axis, string>, free: string[]): void {
  const joiners = new Map<string, (row: SheetRow) => string | undefined>();
  const used: (string | undefined)[] = [];
  for (const axis of ['lat', 'lon'] as const) {
    const column = columns[axis];
    const sides = sideColumn(sheet, columns, free, axis);
    const parts = [/^(m|min(ute)?s?)$/, /^(s|sec(ond)?s?)$/].map((unit) => partColumn(column, free, unit));
    const always = sides ? '' : sideInHeading(sheet, column, axis);
    if (!sides && !always && !parts[0]) continue;
    used.push(sides, ...parts);
    // O is east in German and west in French and Spanish; the other letter in the column tells which.
    const letters = new Set(sides ? sheet.rows.map((row) => row.cell(sides)?.toUpperCase()) : []);
    const meaningOfO = letters.has('E') === letters.has('W') ? 'O' : letters.has('E') ? 'W' : 'E';
    joiners.set(column, (row) => {
      const degrees = row.cell(column);
      if (!degrees || isBlank(degrees)) return degrees;
      const [minutes, seconds] = parts.map((part) => ((part && row.cell(part)) || '0').replace(',', '.'));
      const amount = parts[0] ? `${degrees}° ${minutes}' ${seconds}"` : withoutExponent(degrees);
      const given = (sides && row.cell(sides)) || always;
      const letter = AXES[axis].sides.test(given)
        ? given.replace(/^ost/i, 'E').charAt(0).toUpperCase().replace('O', meaningOfO)
        : given;
      if (!letter || amount.toUpperCase().includes(letter)) return amount;
      // A minus beside N or E contradicts it, so the text is left unreadable and its row is rejected.
      return parseDegrees(amount) < 0 && /[NE]/.test(letter)
        ? `${amount} (${letter})`
        : `${amount} ${letter}`;
    });
  }
  if (joiners.size === 0) return;
  sheet.columns = sheet.columns.filter((column) => !used.includes(column));
  sheet.rows = sheet.rows.map((row) => ({
    ...row,
    cell: (column) => joiners.get(column)?.(row) ?? row.cell(column),
  }));
}
