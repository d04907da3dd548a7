import { distance } from 'fastest-levenshtein';

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
const letters = (name: string): string => [...name].sort().join('');

/** The known name that this is most likely a slip for. */
export function nearMiss(typed: string, known: readonly string[]): string | undefined {
  const word = plain(typed);
  const near = known.flatMap((name) => {
    const other = plain(name);
    const slips = distance(word, other);
    const isSwap = slips === 2 && letters(word) === letters(other);
    return isSwap || slips <= (other.length > 6 ? 2 : other.length > 3 ? 1 : 0) ? { name, slips } : [];
  });
  return near.sort((a, b) => a.slips - b.slips)[0]?.name;
}

/** To follow a sentence that has no full stop. */
export function didYouMean(typed: string, known: readonly string[]): string {
  const near = nearMiss(typed, known);
  return near === undefined ? '' : `. Did you mean “${near}”?`;
}
