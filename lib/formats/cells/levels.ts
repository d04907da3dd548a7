export const MOST_LEVELS = 200;

/** The floors in `1`, a list such as `0;1` or `[0,1]`, or a range such as `-1-2`. Empty for text that names none. */
export function parseLevels(text: string): number[] {
  return text.split(/[;,|/&]/).flatMap((part) => {
    const plain = part.replace(/[[\]"]/g, '').replaceAll('−', '-').trim();
    const [, from, to] = /^([-+]?\d+(?:\.\d+)?)(?: ?(?:-|–|to) ?(-?\d+))?$/.exec(plain) ?? [];
    if (from === undefined) return [];
    const [first, last] = [Number(from), Number(to ?? from)];
    const length = Math.min(MOST_LEVELS, Math.abs(last - first) + 1);
    return Array.from({ length }, (_, step) => Math.min(first, last) + step);
  });
}
