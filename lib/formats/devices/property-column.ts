import type { PropertyValue } from '../../model/device';
import { type DecimalMark, isBlank } from '../cells/numbers';
import { type PropertyType, guessPropertyType, readProperty } from '../cells/properties';
import type { Sheet } from '../sheet';
import { plainSpelling } from './spellings';

const YES = /^(yes|true)$/i;
const NO = /^(no|false)$/i;

/** Without the `="007"` with which a spreadsheet is told to keep the zeros. */
export function plainCell(text: string | undefined): string | undefined {
  return text?.replace(/^="(.*)"$/, '$1').trim();
}

export interface PropertyColumn {
  column: string;
  type: PropertyType;
  /** Null for a cell that holds no value. */
  read(text: string): PropertyValue | null;
}

function guessType(column: string, texts: string[], mark: DecimalMark): PropertyType {
  // One "N/A" does not make a column of numbers text, and a column of nothing but "NO" may be Norway.
  const filled = texts.filter((text) => !isBlank(text));
  if (filled.length === 0) return 'text';
  if (filled.some((text) => YES.test(text)) && filled.every((text) => YES.test(text) || NO.test(text)))
    return 'boolean';
  return guessPropertyType(column, filled, mark);
}

/** `known` is the type that devices hold it as. Audiences compare by type, so a new list must not change that. */
export function propertyColumn(
  sheet: Sheet,
  column: string,
  known: PropertyType | undefined,
): PropertyColumn {
  const texts = sheet.rows.flatMap((row) => plainCell(row.cell(column)) || []);
  const mark = sheet.delimiter === ';' && texts.some((text) => /^-?\d[\d.\s]*,\d+$/.test(text)) ? ',' : '.';
  const plain = plainSpelling(texts, mark);
  const type = known ?? guessType(column, texts.map(plain), mark);
  function read(text: string): PropertyValue | null {
    if (type === 'text' ? !text : isBlank(text)) return null;
    if (type === 'boolean' && (YES.test(text) || NO.test(text))) return YES.test(text);
    const value = readProperty(type === 'text' ? text : plain(text), type, mark);
    return typeof value === 'string' ? text : value;
  }
  return { column, type, read };
}
