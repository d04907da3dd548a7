import { createHash } from 'node:crypto';
import { eq } from 'drizzle-orm';
import { KEPT_IMPORTS } from '../../../model/undo';
import type { Change } from '../../access/audit/change';
import { changedFields } from '../../access/audit/differences';
import type { Edit } from '../../access/editor';
import type { Db } from '../../platform/db/database';
import { imports } from '../../schema/imports';

const CHUNK = 500;

type Origin = Pick<typeof imports.$inferInsert, 'kind' | 'source' | 'filename'> & { listedIds?: string[] };

function sortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  const filled = Object.entries(value).filter(([, part]) => part !== null);
  return Object.fromEntries(filled.sort(([a], [b]) => (a < b ? -1 : 1)));
}

function pick(item: object, fields: string[]): object {
  return Object.fromEntries(fields.map((field) => [field, Reflect.get(item, field) ?? null]));
}

/** Tells whether a thing is still as it was created, without storing its geometry twice. */
export function digestOf(item: object): string {
  const text = JSON.stringify(pick(item, changedFields(null, item)), sortedKeys);
  return createHash('sha256').update(text).digest('base64');
}

function stepOf({ kind, id, before, after }: Change): Change[] {
  if (!before) return after ? [{ kind, id, before, after: { digest: digestOf(after) } }] : [];
  if (!after) return [{ kind, id, before, after }];
  const fields = changedFields(before, after);
  return fields.length > 0 ? [{ kind, id, before: pick(before, fields), after: pick(after, fields) }] : [];
}

/** Deleting many zones changes a campaign several times. */
function onePerItem(changes: Change[]): Change[] {
  const net = new Map<string, Change>();
  for (const change of changes) {
    const key = `${change.kind} ${change.id}`;
    net.set(key, { ...(net.get(key) ?? change), after: change.after });
  }
  return [...net.values()];
}

/** Each sort is counted apart, so that bulk edits, or a script that changes nothing, never push an import out. */
export async function forgetOldest(db: Db, appId: string): Promise<void> {
  await db.$client.query(
    `delete from imports where id in (
       select id from (
         select id, row_number() over (partition by kind, source, created + changed + deleted > 0 order by id desc) as place
         from imports where app_id = $1) ranked
       where place > $2)`,
    [appId, KEPT_IMPORTS],
  );
}

/** Keeps what the edit has done so far, so that it can be undone. Returns the id to undo it by. */
export async function recordImport(edit: Edit, { listedIds = [], ...origin }: Origin): Promise<string> {
  const { tx, appId, caller } = edit;
  const changes = onePerItem(edit.changes);
  const counts = { created: 0, changed: 0, deleted: 0 };
  const actorName = 'name' in caller ? caller.name : null;
  const [{ id }] = (await tx
    .insert(imports)
    .values({ appId, actorName, listedIds, ...origin, ...counts })
    .returning({ id: imports.id })) as [{ id: string }];
  for (let start = 0; start < changes.length; start += CHUNK) {
    const steps = changes.slice(start, start + CHUNK).flatMap(stepOf);
    for (const { kind, before, after } of steps) {
      if (kind === origin.kind) counts[before ? (after ? 'changed' : 'deleted') : 'created']++;
    }
    await tx.$client.query(
      `insert into import_steps (app_id, import_id, kind, item_id, before, after)
       select $1, $2, step.* from json_to_recordset($3) step (kind text, id bigint, before json, after json)`,
      [appId, id, JSON.stringify(steps)],
    );
  }
  await tx.update(imports).set(counts).where(eq(imports.id, id));
  await forgetOldest(tx, appId);
  return id;
}
