import { propertyOf } from '../../../engine/campaigns/device-tests';
import type { DevicePatch, DeviceProfile, PropertyValue } from '../../../model/device';
import type { ProfileChange } from '../../../model/device-import';

type Value = PropertyValue | null;

const isSame = (a: Value, b: Value): boolean =>
  a && b && typeof a === 'object' && typeof b === 'object' ? a.date === b.date : a === b;

/** Null when nothing that a list can set differs. */
export function changeBetween(before: DeviceProfile, after: DeviceProfile): ProfileChange | null {
  const change: ProfileChange = {};
  for (const field of ['alias', 'language'] as const)
    if (before[field] !== after[field]) change[field] = [before[field], after[field]];
  const added = after.tags.filter((tag) => !before.tags.includes(tag));
  const removed = before.tags.filter((tag) => !after.tags.includes(tag));
  if (added.length > 0) change.addedTags = added;
  if (removed.length > 0) change.removedTags = removed;
  for (const name of Object.keys({ ...before.properties, ...after.properties })) {
    const [from, to] = [propertyOf(before, name) ?? null, propertyOf(after, name) ?? null];
    if (!isSame(from, to)) (change.properties ??= {})[name] = [from, to];
  }
  return Object.keys(change).length > 0 ? change : null;
}

/** The patch that takes a change back. A value that was edited again since stays, and is named in `kept`. */
export function inverseOf(change: ProfileChange, now: DeviceProfile): { patch: DevicePatch; kept: string[] } {
  const properties: DevicePatch['properties'] = {};
  const patch: DevicePatch = { addTags: change.removedTags, removeTags: change.addedTags, properties };
  const kept: string[] = [];
  for (const field of ['alias', 'language'] as const) {
    const pair = change[field];
    if (!pair) continue;
    if (now[field] === pair[1]) patch[field] = pair[0];
    else if (now[field] !== pair[0]) kept.push(field);
  }
  for (const [name, [from, to]] of Object.entries(change.properties ?? {})) {
    const held = propertyOf(now, name) ?? null;
    if (isSame(held, to)) properties[name] = from;
    else if (!isSame(held, from)) kept.push(name);
  }
  return { patch, kept };
}
