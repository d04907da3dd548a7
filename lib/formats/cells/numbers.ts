import { RowError, quoted } from '../file-error';

export type DecimalMark = '.' | ',';

const PLAIN = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** What spreadsheets and scripts write for "no value". */
export function isBlank(text: string | undefined): boolean {
  return !text || /^(null|none|nan|n\/a|#n\/a|na|-|–|—|\\N)$/i.test(text);
}

/** Without the wrapping that keeps a number as text in a spreadsheet, and with a plain minus. */
export function bareNumber(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/^="(.*)"$|^'/, '$1')
    .replace(/[−–—]/g, '-');
}

/** NaN unless it is a number. The file's decimal mark settles whether "1,500" is 1.5 or 1500. */
export function parseNumber(text: string, mark: DecimalMark = '.'): number {
  const bare = bareNumber(text).replace(/(?<=\d)[ '’](?=\d{3}(\D|$))/g, '');
  const grouped =
    mark === '.' ? /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/ : /^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/;
  const plain = (grouped.test(bare) ? bare.replaceAll(mark === '.' ? ',' : '.', '') : bare).replace(',', '.');
  return PLAIN.test(plain) ? Number(plain) : NaN;
}

export function readNumber(text: string, label: string, mark?: DecimalMark): number {
  const value = parseNumber(text, mark);
  if (Number.isNaN(value)) throw new RowError(`${label} ${quoted(text)} is not a number`);
  return value;
}

const METERS_IN: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1_000],
  [/^(ft|feet|foot)$/, 0.3048],
  [/^(yd|yards?)$/, 0.9144],
  [/^(mi|miles?)$/, 1_609.344],
];

function metersIn(unit: string): number | undefined {
  return METERS_IN.find(([pattern]) => pattern.test(unit.toLowerCase()))?.[1];
}

/** A length in the unit that the cell names, else the one in its heading, else metres. */
export function readMeters(text: string, label: string, heading: string, mark?: DecimalMark): number {
  const [, amount = text, unit] = /^(.{1,40}?) ?([a-z]{1,12})$/i.exec(text) ?? [];
  const headingUnit = heading
    .split(/[^a-zA-Z]+|(?<=[a-z])(?=[A-Z])/)
    .map(metersIn)
    .find(Boolean);
  const meters = parseNumber(amount, mark) * ((unit ? metersIn(unit) : (headingUnit ?? 1)) ?? NaN);
  if (Number.isNaN(meters))
    throw new RowError(`${label} ${quoted(text)} is not a length such as 200 or 1.5 km`);
  return meters;
}
