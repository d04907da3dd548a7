import type { Mapping } from '../../model/import';
import { FileError, quoted } from '../file-error';
import { type Sheet, type SheetRow, samplesOf } from '../sheet';

/** How a column with some meaning tends to be headed. */
export interface Headings {
  /** Whole headings, best first, in lower case and with nothing between the words. */
  whole: string;
  /** Words that mark a longer heading, as `lat` does "Store lat". They never match part of a word. */
  words?: string;
}

export type Vocabulary<Field extends string> = Record<Field, Headings>;

export const LATITUDE: Headings = {
  whole:
    'lat latitude latitud latitudine breite breitengrad breedtegraad lattitude широта 緯度 纬度 y ycoord pointy northing',
  words: 'lat latitude',
};
export const LONGITUDE: Headings = {
  whole:
    'lon lng long longitude longitud longitudine lange laenge langengrad laengengrad lengtegraad longtitude долгота 経度 经度 x xcoord pointx easting',
  words: 'lon lng longitude long',
};
export const FLOOR: Headings = { whole: 'floor floorlevel floornumber floorno storey etage level' };
export const VENUE: Headings = { whole: 'venue venuename' };

/** "Store_Latitude (WGS84)" gives `store` and `latitude`. */
export function wordsOf(heading: string): string[] {
  const plain = heading
    .slice(0, 200)
    .replace(/\(.*\)|\[.*\]/g, ' ')
    .normalize('NFKD')
    .replace(/\p{M}/gu, '');
  const spaced = plain.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return spaced.match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** Whether a column holds nothing but N, S, East and the like. */
export function holdsSides(sheet: Sheet, column: string): boolean {
  const samples = samplesOf(sheet, column);
  return samples.length > 0 && samples.every((text) => /^([nsewo]|north|south|east|west)\.?$/i.test(text));
}

/** "Lat minutes" and "Latitude ref" go with a latitude, and are not one. */
function isPositionPart(sheet: Sheet, column: string): boolean {
  const hasDegrees = sheet.columns.some((other) => wordsOf(other).some((word) => /^deg(rees?)?$/.test(word)));
  return (
    holdsSides(sheet, column) ||
    (hasDegrees && wordsOf(column).some((word) => /^(min(ute)?|sec(ond)?)s?$/.test(word)))
  );
}

const WORD_MATCH = 1_000;

/** Lower is better; Infinity is no match. */
function rank(heading: string, { whole, words = '' }: Headings): number {
  const parts = wordsOf(heading);
  const exact = whole.split(' ').indexOf(parts.join(''));
  if (exact >= 0) return exact;
  const word = words.split(' ').findIndex((marker) => parts.includes(marker));
  return word >= 0 ? WORD_MATCH + word : Infinity;
}

export function headingTest<Field extends string>(vocabulary: Vocabulary<Field>): (text: string) => boolean {
  const all = Object.values<Headings>(vocabulary);
  return (text) => all.some((headings) => rank(text, headings) < Infinity);
}

/**
 * Gives each meaning its column: the caller's choice, else the best heading whose values `fit`.
 * Whole headings are settled before single words, and a column is guessed for one meaning only.
 */
export function guessColumns<Field extends string>(
  sheet: Sheet,
  vocabulary: Vocabulary<Field>,
  chosen: Mapping<Field> = {},
  fits: (field: Field, column: string) => boolean = () => true,
): Mapping<Field> {
  for (const column of Object.values<string | null | undefined>(chosen)) {
    if (column == null || sheet.columns.includes(column)) continue;
    throw new FileError(`The file has no column ${quoted(column)}; it has ${listColumns(sheet)}.`);
  }
  const mapping = { ...chosen };
  const candidates = (Object.keys(vocabulary) as Field[])
    .flatMap((field) =>
      sheet.columns.map((column) => ({ field, column, rank: rank(column, vocabulary[field]) })),
    )
    .filter((candidate) => candidate.rank < Infinity)
    .filter(({ field, column }) => !['lat', 'lon'].includes(field) || !isPositionPart(sheet, column))
    .sort((a, b) => a.rank - b.rank);
  for (const { field, column, rank } of candidates) {
    if (mapping[field] !== undefined || Object.values(mapping).includes(column)) continue;
    if (!fits(field, column)) continue;
    mapping[field] = column;
    const rival = candidates.find(
      (other) => other.field === field && other.rank === rank && other.column !== column,
    );
    if (rival && ['lat', 'lon', 'radius', 'timestamp'].includes(field)) {
      sheet.warnings.push(`${quoted(column)} was used, not the similar column ${quoted(rival.column)}.`);
    }
  }
  return mapping;
}

export function listColumns({ columns }: Sheet): string {
  return columns.slice(0, 20).map(quoted).join(', ') + (columns.length > 20 ? ' and more' : '');
}

export function unusedColumns(sheet: Sheet, mapping: Mapping): string[] {
  const used = Object.values(mapping);
  return sheet.columns.filter((column) => !used.includes(column));
}

/** The row's text for a meaning. Undefined when the file does not speak of it. */
export function cellOf(row: SheetRow, column: string | null | undefined): string | undefined {
  return column == null ? undefined : row.cell(column);
}

/** The mapping with every meaning spelt out, as the API reports it. */
export function fullMapping(fields: object, mapping: Mapping): Record<string, string | null> {
  return Object.fromEntries(Object.keys(fields).map((field) => [field, mapping[field] ?? null]));
}
