import { type DateOrder, dateOrderOf, splitDate } from '../cells/dates';
import { type DecimalMark, bareNumber, parseNumber } from '../cells/numbers';

/** Digits in threes that a decimal part or a second group shows to be one number, or a spreadsheet's exponent. */
const DRESSED_NUMBER = /^-?([1-9]\d{0,2}([ ,.]\d{3})+[.,]\d+|\d[.,]\d+E[-+]0\d)$/;

function orderOf(texts: string[]): DateOrder | undefined | 'unknown' {
  try {
    return dateOrderOf(texts);
  } catch {
    return 'unknown';
  }
}

/** Writes a column's numbers and dates plainly, where the column leaves no doubt of what they are. */
export function plainSpelling(texts: string[], mark: DecimalMark): (text: string) => string {
  const order = orderOf(texts);
  return (text) => {
    if (text.length > 40) return text;
    const bare = bareNumber(text);
    const number = DRESSED_NUMBER.test(bare) ? parseNumber(bare, mark) : NaN;
    if (!Number.isNaN(number)) return String(number).replace('.', mark);
    if (/^-?\d+([.,]\d+)?$/.test(bare)) return bare;
    // With a two-digit year it may as well be a version or a code.
    const found = order !== 'unknown' && /\d{4}/.test(text) ? splitDate(text, order) : null;
    return found && !found.rest ? found.date : text;
  };
}
