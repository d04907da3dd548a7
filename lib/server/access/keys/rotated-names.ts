/** Leaves room for a suffix within a name's 200 characters. */
const MOST_STEM_LENGTH = 185;

/** The new key takes over the name, and the one that it replaces is marked, so that no two keys read the same. */
export function rotatedNames(name: string, taken: ReadonlySet<string>): { old: string; fresh: string } {
  const base = name.replace(/ \(old( \d+)?\)$/, '');
  const stem = base.slice(0, MOST_STEM_LENGTH).replace(/[\ud800-\udbff]$/, '');
  function firstFree(first: string, numbered: (count: number) => string): string {
    let free = first;
    for (let count = 2; taken.has(free); count++) free = numbered(count);
    return free;
  }
  const old = base === name ? firstFree(`${stem} (old)`, (count) => `${stem} (old ${count})`) : name;
  return { old, fresh: firstFree(base, (count) => `${stem} (${count})`) };
}
