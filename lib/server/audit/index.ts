import {
  type SQL,
  and,
  desc,
  eq,
  getTableColumns,
  gte,
  ilike,
  inArray,
  isNull,
  lt,
  lte,
  or,
} from 'drizzle-orm';
import type * as z from 'zod';
import { type AuditEntry, auditEntrySchema, auditQuerySchema, restoreSchema } from '../../model/audit';
import { campaignSchema } from '../../model/campaign';
import { type Page, idSchema, pageOf } from '../../model/common';
import { zoneSchema } from '../../model/zone';
import { callerMay } from '../auth/caller';
import type { Db } from '../db/database';
import { containing, readCursor, toPage } from '../db/paging';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { recordChanges } from './record';
import { restoreCampaign, restoreZone } from './restore';
import { auditEntries as entries } from './tables';

/** What anyone who can read the app can see anyway. Entries about keys, webhooks and the like are for admins. */
const OPEN_KINDS = ['app', 'zone', 'beacon', 'venue', 'campaign', 'segment', 'alert_rules'];

async function listEntries(
  db: Db,
  visible: SQL | undefined,
  { limit, cursor, q, kind, itemId, from, to }: z.output<typeof auditQuerySchema>,
): Promise<Page<AuditEntry>> {
  const { appId: _appId, at, ...columns } = getTableColumns(entries);
  const last = readCursor(cursor, idSchema);
  const filters = and(
    visible,
    last ? lt(entries.id, last) : undefined,
    q ? or(ilike(entries.name, containing(q)), ilike(entries.actorName, containing(q))) : undefined,
    kind ? eq(entries.kind, kind) : undefined,
    itemId ? eq(entries.itemId, itemId) : undefined,
    from === undefined ? undefined : gte(at, new Date(from).toISOString()),
    to === undefined ? undefined : lte(at, new Date(to).toISOString()),
  );
  const rows = await db
    .select({ ...columns, timestamp: at })
    .from(entries)
    .where(filters)
    .orderBy(desc(entries.id))
    .limit(limit + 1);
  return toPage(rows, limit, ({ id }) => id);
}

const listing = { query: auditQuerySchema, reply: pageOf(auditEntrySchema) };

const routes = [
  route(
    'GET /audit',
    { ...listing, summary: 'List changes to the app, newest first', permission: 'audit:read' },
    ({ services, appId, caller, query }) => {
      const kinds = callerMay(caller, 'keys:manage') ? undefined : inArray(entries.kind, OPEN_KINDS);
      return listEntries(services.db, and(eq(entries.appId, appId), kinds), query);
    },
  ),
  route(
    'GET /server-audit',
    {
      ...listing,
      summary: 'List changes to people, and apps created and deleted',
      scope: 'server',
      permission: 'server:manage',
    },
    ({ services, query }) => listEntries(services.db, isNull(entries.appId), query),
  ),
  route(
    'POST /zones/{id}/restore',
    {
      summary: 'Restore a zone, even a deleted one, from the audit trail',
      permission: 'zones:write',
      body: restoreSchema,
      reply: zoneSchema,
    },
    (call) => call.services.editor.edit(call, (edit) => restoreZone(edit, call.params.id, call.body.entryId)),
  ),
  route(
    'POST /campaigns/{id}/restore',
    {
      summary: 'Restore a campaign, even a deleted one, from the audit trail',
      permission: 'campaigns:write',
      body: restoreSchema,
      reply: campaignSchema,
    },
    (call) =>
      call.services.editor.edit(call, (edit) => restoreCampaign(edit, call.params.id, call.body.entryId)),
  ),
] as const;

export const auditFeature = {
  routes,
  onEdit: (edit) => recordChanges(edit.tx, edit, edit.changes),
} satisfies Feature;
