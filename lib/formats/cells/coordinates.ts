import type { LonLat } from '../../model/fence';
import { RowError, quoted } from '../file-error';
import { type Sheet, samplesOf } from '../sheet';
import { type DecimalMark, bareNumber, isBlank } from './numbers';

const AMOUNT = String.raw`(\d+(?:\.\d+)?)`;
const DEGREES_MINUTES_SECONDS = new RegExp(
  String.raw`^([NSEW])? ?([-+])? ?${AMOUNT}(?: ?(?:°|deg|d|:)|(?= |[NSEW]|$)) ?(?:${AMOUNT}(?: ?['m:]|(?= |[NSEW]|$)) ?(?:${AMOUNT} ?(?:"|'')?)?)? ?([NSEW])?$`,
  'i',
);

/** Degrees from a decimal or from degrees, minutes and seconds; NaN if it is neither, or names the other axis. */
export function parseDegrees(text: string, axis?: 'lat' | 'lon'): number {
  if (/^-?\d+(\.\d+)?(e-?\d+)?$/i.test(text)) return Number(text);
  if (text.length > 60) return NaN;
  const plain = bareNumber(
    text
      .replace(/[º˚]/g, '°')
      .replace(/[″”“]/g, '"')
      .replace(/[′’‘´]/g, "'"),
  )
    .replace(',', '.')
    .replace(/^([-+]?)\./, '$10.')
    .replace(/\s+/g, ' ');
  if (/^[-+]?\d+(\.\d+)?e[-+]?\d+$/i.test(plain)) return Number(plain);
  const [, before, sign, degrees, minutes = 0, seconds = 0, after] =
    DEGREES_MINUTES_SECONDS.exec(plain) ?? [];
  const side = (before ?? after)?.toUpperCase();
  if (Number(minutes) >= 60 || Number(seconds) > 60 || (minutes && degrees?.includes('.'))) return NaN;
  if (side && axis && 'NS'.includes(side) !== (axis === 'lat')) return NaN;
  const size = Number(degrees) + Number(minutes) / 60 + Number(seconds) / 3_600;
  return sign === '-' || side === 'S' || side === 'W' ? -size : size;
}

export const SWAPPED = 'latitude and longitude look swapped';

/** Few places lie further from the equator, so such a latitude is often a longitude. */
export const POLAR_DEGREES = 60;

/** GIS tools leave coordinates this far past the edge of the world: about a metre. */
const ROUNDING_DEGREES = 1e-5;

/** A position in range, or a RowError that says what is likely wrong. `onClamp` hears of a rounding error. */
export function checkPosition(lon: number, lat: number, onClamp?: () => void): LonLat {
  const [east, north] = [Math.abs(lon), Math.abs(lat)];
  if (east <= 180 && north <= 90) return [lon, lat];
  if (east <= 180 + ROUNDING_DEGREES && north <= 90 + ROUNDING_DEGREES) {
    onClamp?.();
    return [Math.sign(lon) * Math.min(east, 180), Math.sign(lat) * Math.min(north, 90)];
  }
  if (east > 360 && north > 360) {
    throw new RowError(
      `${lon}, ${lat} look like projected coordinates, not degrees; export the file as WGS 84 (EPSG:4326)`,
    );
  }
  if (north <= 90) throw new RowError(`Longitude ${lon} is outside -180 to 180`);
  throw new RowError(
    `Latitude ${lat} is outside -90 to 90${north <= 180 && east <= 90 ? `; ${SWAPPED}` : ''}`,
  );
}

function readDegrees(text: string | undefined, axis: 'lat' | 'lon'): number {
  const label = axis === 'lat' ? 'Latitude' : 'Longitude';
  if (!text || isBlank(text)) throw new RowError(`${label} is missing`);
  const degrees = parseDegrees(text, axis);
  if (!Number.isNaN(degrees)) return degrees;
  const hint = Number.isNaN(parseDegrees(text)) ? 'is not a number of degrees' : `is not one; ${SWAPPED}`;
  throw new RowError(`${label} ${quoted(text)} ${hint}`);
}

export function readPosition(latText: string | undefined, lonText: string | undefined): LonLat {
  const [lat, lon] = [readDegrees(latText, 'lat'), readDegrees(lonText, 'lon')];
  if (lat === 0 && lon === 0)
    throw new RowError('The position is 0, 0, which usually means that it is unknown');
  return checkPosition(lon, lat);
}

/** The two halves of a cell such as "48.85, 2.35" or `48°51'N 2°21'E`; null if it is not such a pair. */
export function splitPair(text: string): [string, string] | null {
  if (text.length > 100) return null;
  const bare = text.replace(/^\(|\)$/g, '');
  for (const separator of [/ ?[;/] ?/, /, /, /,/, /(?<=[NS]) /i, / (?=[EW])/i, / /]) {
    const [first, second, ...rest] = bare.split(separator).map((part) => part.trim());
    if (!first || !second || rest.length > 0 || !/[.,°]/.test(first + second)) continue;
    if (!Number.isNaN(parseDegrees(first) + parseDegrees(second))) return [first, second];
  }
  return null;
}

export function mostly(samples: string[], test: (text: string) => boolean): boolean {
  return samples.filter(test).length * 2 > samples.length;
}

/** Coordinates always have decimals and never group thousands, so they show which mark the file uses. */
export function decimalMarkOf(sheet: Sheet, latColumn: string | null | undefined): DecimalMark {
  if (!latColumn) return sheet.delimiter === ';' ? ',' : '.';
  return mostly(samplesOf(sheet, latColumn), (text) => /\d,\d/.test(text)) ? ',' : '.';
}
