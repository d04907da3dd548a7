import { isDeepStrictEqual } from 'node:util';
import { type Fence, onlyCircle } from '../../../model/fence';
import { type FieldChange, PREVIEW_LIMITS } from '../../../model/import';
import { changedFields } from '../../access/audit/differences';

function differences(before: object, after: object, prefix = ''): FieldChange[] {
  const [old, now] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return [...new Set([...old.keys(), ...now.keys()])]
    .map((name) => ({
      field: prefix + name,
      from: (old.get(name) ?? null) as unknown,
      to: (now.get(name) ?? null) as unknown,
    }))
    .filter(({ from, to }) => !isDeepStrictEqual(from, to));
}

/** Each property counts as a field, and so do the centre and radius of a zone that is one circle. */
export function fieldChanges(before: object, after: object): FieldChange[] {
  return changedFields(before, after).flatMap((field) => {
    const [from, to] = [Reflect.get(before, field), Reflect.get(after, field)] as unknown[];
    if (field === 'properties') return differences(from as object, to as object, 'properties.');
    const [old, now] = field === 'fences' ? [onlyCircle(from as Fence[]), onlyCircle(to as Fence[])] : [];
    return old && now ? differences(old, now) : [{ field, from, to }];
  });
}

/** The changes that a reply lists: all of them, unless that would make it too large to send. */
export class ChangeList<Subject extends object> {
  readonly changes: (Subject & FieldChange)[] = [];
  count = 0;
  private characters = 0;

  add(subject: Subject, changes: FieldChange[]): void {
    this.count += changes.length;
    for (const change of changes) {
      if (this.changes.length >= PREVIEW_LIMITS.changes || this.characters >= PREVIEW_LIMITS.changeCharacters)
        return;
      this.characters += JSON.stringify(change).length;
      this.changes.push({ ...subject, ...change });
    }
  }
}
