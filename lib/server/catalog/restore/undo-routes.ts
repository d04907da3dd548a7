import { and, desc, eq, getTableColumns, lt, sql } from 'drizzle-orm';
import { idSchema, pageOf, pageQuerySchema } from '../../../model/common';
import { importKindSchema, importRecordSchema, undoResultSchema } from '../../../model/undo';
import type { Editor } from '../../access/editor';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { readCursor, toPage } from '../../platform/paging';
import { imports } from '../../schema/imports';
import { type UndoDevices, undoImport } from './undo-import';

const route = routeNeeding<{ db: Database; editor: Editor; undoDevices: UndoDevices }>();

const list = route(
  'GET /imports',
  {
    summary: 'List the latest imports and bulk edits that changed something, newest first',
    permission: 'zones:write',
    query: pageQuerySchema.extend({ kind: importKindSchema.optional() }),
    reply: pageOf(importRecordSchema),
  },
  async ({ appId, query: { kind, cursor, limit } }, { db }) => {
    const { appId: _appId, listedIds: _listedIds, ...columns } = getTableColumns(imports);
    const before = readCursor(cursor, idSchema);
    const filters = and(
      eq(imports.appId, appId),
      sql`${imports.created} + ${imports.changed} + ${imports.deleted} > 0`,
      kind && eq(imports.kind, kind),
      before ? lt(imports.id, before) : undefined,
    );
    const rows = await db
      .select(columns)
      .from(imports)
      .where(filters)
      .orderBy(desc(imports.id))
      .limit(limit + 1);
    return toPage(rows, limit, ({ id }) => id);
  },
);

const undo = route(
  'POST /imports/{importId}/undo',
  {
    summary: 'Undo an import or a bulk edit, keeping the edits made since',
    permission: 'zones:write',
    reply: undoResultSchema,
  },
  (call, needs) => undoImport(needs, call, call.params.importId),
);

export const undoRoutes = [list, undo];
