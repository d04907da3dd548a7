import { isDeepStrictEqual as isSame } from 'node:util';
import { type Fence, onlyCircle } from '../../../model/fence';

type Fields = Record<string, unknown>;

/** Lists whose items were added and removed one by one, and so can be put back one by one. */
const SETS = new Set(['tags', 'beaconIds', 'zoneIds']);

function revertSet(now: string[], before: string[], after: string[]): string[] {
  const [had, left] = [new Set(before), new Set(after)];
  return [
    ...new Set([
      ...now.filter((item) => had.has(item) || !left.has(item)),
      ...before.filter((item) => !left.has(item)),
    ]),
  ];
}

export interface Reverted {
  fields: Fields;
  /** The fields that someone has changed since, which stay as they are now. */
  kept: string[];
}

/** Takes a change from `before` to `after` back out of `now`, field by field, and leaves every later edit in. */
export function revert(now: Fields, before: Fields, after: Fields, prefix = ''): Reverted {
  const [fields, kept] = [new Map(Object.entries(now)), [] as string[]];
  const [olds, lefts] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  for (const name of new Set([...olds.keys(), ...lefts.keys()])) {
    const values = [fields.get(name), olds.get(name), lefts.get(name)];
    const [current, old, left] = values;
    if (isSame(old, left) || isSame(current, old)) continue;
    const field = prefix + name;
    const circles = field === 'fences' ? values.flatMap((fences) => onlyCircle(fences as Fence[]) ?? []) : [];
    if (isSame(current, left)) {
      if (old === undefined) fields.delete(name);
      else fields.set(name, old);
    } else if (SETS.has(field)) {
      fields.set(name, revertSet(...(values as [string[], string[], string[]])));
    } else if (field === 'properties') {
      const inner = revert(...(values as [Fields, Fields, Fields]), 'properties.');
      fields.set(name, inner.fields);
      kept.push(...inner.kept);
    } else if (circles.length === 3) {
      const inner = revert(...(circles as unknown as [Fields, Fields, Fields]));
      fields.set(name, [inner.fields]);
      kept.push(...inner.kept);
    } else kept.push(field);
  }
  return { fields: Object.fromEntries(fields), kept };
}
