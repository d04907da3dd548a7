import { ID_PATTERN } from '../../../model/common';
import type { TransferReport } from '../../../model/configuration';
import { LIMITS } from '../../../model/limits';
import type { Change } from '../../access/audit/change';
import { changedFields } from '../../access/audit/differences';
import { actionOf, nameOf } from '../../access/audit/record';
import type { Edit } from '../../access/editor';
import { rowsOf } from '../../platform/db/database';

const NAMED_KINDS = ['zone', 'beacon', 'venue', 'segment', 'campaign'];

function describe(change: Change): TransferReport['changes'][number] {
  const { kind, before, after } = change;
  const fields = before && after ? changedFields(before, after) : [];
  const valuesOf = (item: object | null): Record<string, unknown> =>
    Object.fromEntries(fields.map((field) => [field, Reflect.get(item ?? {}, field) ?? null]));
  return {
    action: actionOf(change),
    kind,
    name: nameOf(change),
    fields,
    before: valuesOf(before),
    after: valuesOf(after),
  };
}

/** The names of whatever has an id that is among the values. After a preview, new things can no longer be looked up. */
async function namesIn({ tx, appId }: Edit, values: unknown): Promise<TransferReport['names']> {
  const ids = [...new Set(JSON.stringify(values).split('"'))].filter((text) => ID_PATTERN.test(text));
  const names: TransferReport['names'] = {};
  for (const kind of NAMED_KINDS) {
    const sql = `select id, name from ${kind}s where app_id = $1 and id = any($2)`;
    const rows = await rowsOf<{ id: string; name: string }>(tx, sql, [appId, ids]);
    names[kind] = Object.fromEntries(rows.map(({ id, name }) => [id, name]));
  }
  return names;
}

export async function reportOn(edit: Edit): Promise<TransferReport> {
  const [deleted = [], changed = [], created = []] = ['deleted', 'changed', 'created'].map((action) =>
    edit.changes.filter((change) => actionOf(change) === action),
  );
  const changes = [...deleted, ...changed, ...created].slice(0, LIMITS.pageSize).map(describe);
  const names = await namesIn(edit, changes);
  return { created: created.length, changed: changed.length, deleted: deleted.length, changes, names };
}
