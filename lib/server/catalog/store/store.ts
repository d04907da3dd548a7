import { type SQL, and, eq, gt, ilike, isNull, sql } from 'drizzle-orm';
import type { AnyPgColumn, PgTable } from 'drizzle-orm/pg-core';
import { type Page, idSchema } from '../../../model/common';
import { type Edit, refuseStale } from '../../access/editor';
import type { Db } from '../../platform/db/database';
import { readCursor, toPage } from '../../platform/paging';
import { invalid, notFound } from '../../platform/problem';
import { NOW } from '../../schema/columns';
import { containing } from '../../schema/fragments';
import { type Stamp, fieldNames, writeRows } from './write-rows';

type EditableTable = PgTable & Record<'id' | 'appId' | 'name' | 'version' | 'deletedAt', AnyPgColumn>;

export interface Draft<Fields> {
  /** Given, it replaces that item, even a deleted one. */
  id?: string;
  fields: Fields;
}

export interface StoreSpec<Fields, Stored> {
  /** Its name in changes and messages: `zone`. */
  kind: string;
  table: EditableTable;
  /** Throws a problem when items that each passed their schema still cannot be saved. */
  check?(edit: Edit, drafts: Draft<Fields>[]): Promise<void> | void;

  /** For items that store more than is typed, and back again. */
  derive?: { toStored(fields: Fields, edit: Edit): Promise<Stored>; toFields(stored: Stored): Fields };
}

/** Deletes items, or refuses, and sees to whatever refers to them. */
export type Remove = (edit: Edit, ids: string[]) => Promise<void>;

/** Small enough that writing one leaves the event loop free for ingest. */
const CHUNK = 500;

/** Reads and writes one kind of thing that users edit, and records each write in the edit's changes. */
export class Store<Fields extends object, Stored extends object = Fields> {
  constructor(readonly spec: StoreSpec<Fields, Stored>) {}

  /** The app's rows that are not deleted. */
  live(appId: string): SQL | undefined {
    return and(eq(this.spec.table.appId, appId), isNull(this.spec.table.deletedAt));
  }

  /** Oldest first. */
  async find(
    db: Db,
    appId: string,
    where?: SQL,
    limit = Number.MAX_SAFE_INTEGER,
  ): Promise<(Stored & Stamp)[]> {
    const { table } = this.spec;
    const rows = await db
      .select()
      .from(table)
      .where(and(this.live(appId), where))
      .orderBy(table.id)
      .limit(limit);
    return rows.map(({ appId: _appId, deletedAt: _deletedAt, ...item }) => item as unknown as Stored & Stamp);
  }

  findByIds(db: Db, appId: string, ids: string[]): Promise<(Stored & Stamp)[]> {
    return ids.length > 0 ? this.find(db, appId, this.among(ids)) : Promise.resolve([]);
  }

  async get(db: Db, appId: string, id: string): Promise<Stored & Stamp> {
    const [item] = await this.findByIds(db, appId, [id]);
    if (!item) throw notFound(this.spec.kind);
    return item;
  }

  /** `q` searches names. */
  async list(
    db: Db,
    appId: string,
    { limit, cursor, q }: { limit: number; cursor?: string; q?: string },
    where?: SQL,
  ): Promise<Page<Stored & Stamp>> {
    const { id, name } = this.spec.table;
    const after = readCursor(cursor, idSchema);
    const filters = and(after ? gt(id, after) : undefined, q ? ilike(name, containing(q)) : undefined, where);
    return toPage(await this.find(db, appId, filters, limit + 1), limit, (item) => item.id);
  }

  /** Refuses ids that are not of this app's live items. `field` is where they were given. */
  async demand({ tx, appId }: Pick<Edit, 'appId'> & { tx: Db }, field: string, ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    const { table, kind } = this.spec;
    const rows = await tx
      .select({ id: table.id })
      .from(table)
      .where(and(this.live(appId), this.among(ids)));
    const found = new Set(rows.map(({ id }) => id));
    const missing = ids.find((id) => !found.has(id));
    if (missing) throw invalid(field, `This app has no ${kind} with the id ${missing}`);
  }

  /** What a user would type to make this item. */
  fieldsOf(item: Stored): Fields {
    const { derive, table } = this.spec;
    const stored = Object.fromEntries(
      fieldNames(table).map((name) => [name, Reflect.get(item, name) as unknown]),
    );
    return derive ? derive.toFields(stored as Stored) : (stored as Fields);
  }

  /** Creates and replaces any number of items. Pass `isChecked` when the caller has made the store's checks itself. */
  async save(edit: Edit, drafts: Draft<Fields>[], { isChecked = false } = {}): Promise<(Stored & Stamp)[]> {
    const { kind, table, derive, check } = this.spec;
    const saved: (Stored & Stamp)[] = [];
    for (let start = 0; start < drafts.length; start += CHUNK) {
      const chunk = drafts.slice(start, start + CHUNK);
      if (!isChecked) await check?.(edit, chunk);
      const existing = await this.findByIds(
        edit.tx,
        edit.appId,
        chunk.flatMap(({ id }) => id ?? []),
      );
      const befores = new Map(existing.map((item) => [item.id, item]));
      const rows: Draft<object>[] = [];
      for (const { id, fields } of chunk)
        rows.push({ id, fields: derive ? await derive.toStored(fields, edit) : fields });
      for (const [index, stamp] of (await writeRows(edit.tx, table, edit.appId, rows)).entries()) {
        const after = { ...(rows[index]?.fields as Stored), ...stamp };
        edit.changes.push({ kind, id: stamp.id, before: befores.get(stamp.id) ?? null, after });
        saved.push(after);
      }
    }
    return saved;
  }

  async create(edit: Edit, fields: Fields): Promise<Stored & Stamp> {
    return (await this.save(edit, [{ fields }]))[0] as Stored & Stamp;
  }

  async update(
    edit: Edit,
    id: string,
    patch: Partial<Fields> & { version?: number },
  ): Promise<Stored & Stamp> {
    const current = await this.get(edit.tx, edit.appId, id);
    const { version, ...changed } = patch;
    refuseStale(this.spec.kind, current, version);
    return (await this.save(edit, [{ id, fields: { ...this.fieldsOf(current), ...changed } }]))[0] as Stored &
      Stamp;
  }

  /** It leaves references alone: what people ask to delete goes through `removals.ts`. */
  async remove(edit: Edit, ids: string[]): Promise<void> {
    const { kind, table } = this.spec;
    const items = await this.findByIds(edit.tx, edit.appId, ids);
    if (items.length < new Set(ids).size) throw notFound(kind);

    await edit.tx
      .update(table)
      .set({ deletedAt: NOW })
      .where(and(this.live(edit.appId), this.among(ids)));
    for (const before of items) edit.changes.push({ kind, id: before.id, before, after: null });
  }

  /** One array parameter: a list of 100,000 would pass the protocol's limit on parameters. */
  among(ids: string[]): SQL {
    return sql`${this.spec.table.id} = any(${sql.param(ids)}::bigint[])`;
  }
}
