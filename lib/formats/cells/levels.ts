import { type DecimalMark, readNumber } from './numbers';

export const MOST_LEVELS = 200;

/** The floors in `1`, a list such as `0;1` or `[0,1]`, or a range such as `-1-2`. Empty for text that names none. */
export function parseLevels(text: string): number[] {
  return text.split(/[;,|/&]/).flatMap((part) => {
    const plain = part
      .replace(/[[\]"]/g, '')
      .replaceAll('−', '-')
      .trim();
    const [, from, to] = /^([-+]?\d+(?:\.\d+)?)(?: ?(?:-|–|to) ?(-?\d+))?$/.exec(plain) ?? [];
    if (from === undefined) return [];
    const [first, last] = [Number(from), Number(to ?? from)];
    const length = Math.min(MOST_LEVELS, Math.abs(last - first) + 1);
    return Array.from({ length }, (_, step) => Math.min(first, last) + step);
  });
}

/** Where decimals have commas, `0,5` is a mezzanine. */
export function spansFloors(text: string, mark?: DecimalMark): boolean {
  return !(mark === ',' && /^-?\d+,[05]0*$/.test(text)) && new Set(parseLevels(text)).size > 1;
}

/** One floor, which may be written as a list of one. */
export function readFloor(text: string, label: string, mark?: DecimalMark): number {
  return readNumber(text.replace(/^\["?(.*?)"?\]$/, '$1'), label, mark);
}
