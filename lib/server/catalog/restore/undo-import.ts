import { type SQL, and, eq, gt } from 'drizzle-orm';
import { ID_PATTERN } from '../../../model/common';
import { fieldLabel } from '../../../model/import';
import type { ImportRecord, UndoResult } from '../../../model/undo';
import { changedFields } from '../../access/audit/differences';
import type { Edit, Editor } from '../../access/editor';
import { callerMay } from '../../platform/caller';
import type { Database, Db } from '../../platform/db/database';
import { Problem, notFound } from '../../platform/problem';
import { NOW } from '../../schema/columns';
import { importSteps, imports } from '../../schema/imports';
import { digestOf } from '../imports/record';
import type { Draft } from '../store/store';
import { revert } from './revert';
import { BEACONS, CAMPAIGNS, type UndoKind, ZONES } from './undo-kinds';

const CHUNK = 500;

type Step = typeof importSteps.$inferSelect;
type Named = { name: string };

/** Undoes the steps that touched one kind of thing, and adds what came of it to the result. */
class Undoing<Fields extends Named, Stored extends Named> {
  constructor(
    private readonly edit: Edit,
    private readonly kind: UndoKind<Fields, Stored>,
    private readonly result: UndoResult,
  ) {}

  async run(importId: string): Promise<void> {
    const { tx, appId } = this.edit;
    const { store } = this.kind;
    const ofKind = and(eq(importSteps.importId, importId), eq(importSteps.kind, store.spec.kind));
    for (let last = '0'; ;) {
      const steps = await tx
        .select()
        .from(importSteps)
        .where(and(ofKind, gt(importSteps.itemId, last)))
        .orderBy(importSteps.itemId)
        .limit(CHUNK);
      if (steps.length === 0) return;
      const ids = steps.map(({ itemId }) => itemId);
      const items = new Map((await store.findByIds(tx, appId, ids)).map((item) => [item.id, item]));
      await this.remove(
        steps.filter(({ before }) => !before),
        items,
      );
      await this.putBack(steps.flatMap((step) => this.oldFields(step, items.get(step.itemId))));
      last = ids.at(-1) ?? last;
    }
  }

  private keep(id: string, name: string | null, reason: string): void {
    this.result.kept.push({ kind: this.kind.store.spec.kind, id, name, reason });
  }

  private async remove(steps: Step[], items: Map<string, Stored & { version: number }>): Promise<void> {
    if (steps.length === 0) return;
    const users = await this.kind.users(
      this.edit,
      steps.map(({ itemId }) => itemId),
    );
    const going = [];
    for (const { itemId, after } of steps) {
      const item = items.get(itemId);
      if (!item) continue;
      if (users.has(itemId)) this.keep(itemId, item.name, `Not removed: it is used by ${users.get(itemId)}`);
      else if (item.version > 1 && digestOf(item) !== after?.digest)
        this.keep(itemId, item.name, 'Not removed: it has been edited since');
      else going.push(itemId);
    }
    await this.kind.store.remove(this.edit, going);
    this.result.removed += going.length;
  }

  private oldFields(
    { itemId: id, before, after }: Step,
    item: Stored | undefined,
  ): Required<Draft<Fields>>[] {
    const { store } = this.kind;
    if (!before) return [];
    if (!after) return item ? [] : [{ id, fields: store.fieldsOf(before as Stored) }];
    if (!item) {
      this.keep(id, null, 'It has been deleted since');
      return [];
    }
    const { fields, kept } = revert(item, before, after);
    if (kept.length > 0)
      this.keep(id, item.name, `Edited since, so left as it is now: ${kept.map(fieldLabel).join(', ')}`);
    return changedFields(item, fields).length > 0 ? [{ id, fields: store.fieldsOf(fields as Stored) }] : [];
  }

  private async putBack(drafts: Required<Draft<Fields>>[]): Promise<void> {
    const mended = await this.kind.mend(
      this.edit,
      drafts.map(({ fields }) => fields),
    );
    await this.save(drafts.map(({ id, fields }, index) => ({ id, fields: mended[index] ?? fields })));
  }

  /** A store checks before it writes, so a refused batch can be tried again one by one. */
  private async save(drafts: Required<Draft<Fields>>[]): Promise<void> {
    try {
      await this.kind.store.save(this.edit, drafts);
      if (this.kind.store.spec.kind !== 'campaign') this.result.restored += drafts.length;
    } catch (error) {
      const [first, second] = drafts;
      if (!(error instanceof Problem) || !first) throw error;
      if (second) for (const draft of drafts) await this.save([draft]);
      else this.keep(first.id, first.fields.name, `Not put back: ${error.message}`);
    }
  }
}

/** Devices belong to a higher layer. Theirs is undone in many commits, so outside an edit, which would hold up all others. */
export type UndoDevices = (db: Database, appId: string, importId: string) => Promise<UndoResult>;

const recordOf = (appId: string, importId: string): SQL | undefined =>
  and(eq(imports.appId, appId), eq(imports.id, importId));

async function undoableKind(
  db: Db,
  { appId, caller }: Pick<Edit, 'appId' | 'caller'>,
  importId: string,
): Promise<ImportRecord['kind']> {
  if (!ID_PATTERN.test(importId)) throw notFound('import');
  const [record] = await db
    .select({ kind: imports.kind, undoneAt: imports.undoneAt })
    .from(imports)
    .where(recordOf(appId, importId));
  if (!record) throw notFound('import');
  if (!callerMay(caller, `${record.kind}s:write`))
    throw new Problem(403, `Only those who may edit ${record.kind}s can undo this.`);
  if (record.undoneAt) throw new Problem(409, 'This has already been undone.');
  return record.kind;
}

async function undoEdit(edit: Edit, importId: string): Promise<UndoResult> {
  const { tx, appId } = edit;
  // Someone else may have undone it while this waited for its turn.
  await undoableKind(tx, edit, importId);
  const result: UndoResult = { removed: 0, restored: 0, kept: [] };
  await new Undoing(edit, BEACONS, result).run(importId);
  await new Undoing(edit, ZONES, result).run(importId);
  await new Undoing(edit, CAMPAIGNS, result).run(importId);
  await tx.update(imports).set({ undoneAt: NOW }).where(recordOf(appId, importId));
  await tx.delete(importSteps).where(eq(importSteps.importId, importId));
  return result;
}

export async function undoImport(
  { db, editor, undoDevices }: { db: Database; editor: Editor; undoDevices: UndoDevices },
  who: Pick<Edit, 'appId' | 'caller'>,
  importId: string,
): Promise<UndoResult> {
  if ((await undoableKind(db, who, importId)) !== 'device')
    return editor.edit(who, (edit) => undoEdit(edit, importId));
  const result = await undoDevices(db, who.appId, importId);
  await db.update(imports).set({ undoneAt: NOW }).where(recordOf(who.appId, importId));
  return result;
}
