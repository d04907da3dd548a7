import * as z from 'zod';
import { idSchema } from './common';

/** How many of an app's latest imports can be undone, and as many bulk edits. */
export const KEPT_IMPORTS = 50;

export const importKindSchema = z.enum(['zone', 'beacon', 'device']);

export const importRecordSchema = z.object({
  id: idSchema,
  kind: importKindSchema,
  source: z.enum(['file', 'bulk']).describe('An import, or a bulk edit.'),
  filename: z.string().nullable(),
  actorName: z.string().nullable(),
  createdAt: z.string(),
  created: z.int(),
  changed: z.int(),
  deleted: z.int(),
  undoneAt: z.string().nullable(),
});
export type ImportRecord = z.infer<typeof importRecordSchema>;

export const undoResultSchema = z.object({
  removed: z.int().describe('What it had created, and is now deleted.'),
  restored: z.int().describe('What it had changed or deleted, and is now put back, wholly or in part.'),
  kept: z
    .array(z.object({ kind: z.string(), id: z.string(), name: z.string().nullable(), reason: z.string() }))
    .describe('What could not be undone, wholly or in part, and why.'),
});
export type UndoResult = z.infer<typeof undoResultSchema>;
