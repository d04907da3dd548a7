import * as z from 'zod';
import { epochMsSchema, idSchema, pageQuerySchema } from './common';

const fieldsSchema = z.record(z.string(), z.unknown()).nullable();

export const auditEntrySchema = z.object({
  id: idSchema,
  timestamp: z.string(),
  actorType: z.enum(['user', 'key', 'system']),
  actorId: z.string().nullable(),
  actorName: z.string().nullable(),
  action: z.enum(['created', 'changed', 'deleted']),
  kind: z.string().describe('Such as `zone`, `campaign` or `key`.'),
  itemId: z.string().nullable().describe('Null for an entry that stands for many things created at once.'),
  name: z.string().nullable(),
  before: fieldsSchema.describe('For a change, only the fields that changed.'),
  after: fieldsSchema,
});
export type AuditEntry = z.infer<typeof auditEntrySchema>;

export const auditQuerySchema = pageQuerySchema.extend({
  q: z.string().max(200).optional().describe('Part of the name of the thing, or of who changed it.'),
  kind: z.string().max(50).optional(),
  itemId: z.string().max(50).optional(),
  from: epochMsSchema.optional(),
  to: epochMsSchema.optional(),
});

export const restoreSchema = z.object({
  entryId: idSchema.describe('It goes back to how it was just before this entry of the audit trail.'),
});
