import { eq } from 'drizzle-orm';
import { forgetOldest } from '../../catalog/imports/record';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Caller } from '../../platform/caller';
import type { Db } from '../../platform/db/database';
import { imports } from '../../schema/imports';
import type { Ingest } from '../ingest/ingest';

/** One import or bulk edit of devices. */
export interface Batch {
  db: Db;
  ingest: Ingest;
  ruleSets: RuleSets;
  appId: string;
  caller: Caller;
  source: 'file' | 'bulk';
  filename?: string;
  dryRun: boolean;
}

/** Comes before the changes, which are committed in parts, so that even one that is cut short can be undone. */
export async function openRecord({ db, appId, caller, source, filename }: Batch): Promise<string> {
  await forgetOldest(db, appId);
  const actorName = 'name' in caller ? caller.name : null;
  const blank = { listedIds: [], created: 0, changed: 0, deleted: 0 };
  const [{ id }] = (await db
    .insert(imports)
    .values({ appId, kind: 'device', source, filename: filename || null, actorName, ...blank })
    .returning({ id: imports.id })) as [{ id: string }];
  return id;
}

export async function noteProgress(
  db: Db,
  importId: string,
  counts: { created: number; changed: number },
): Promise<void> {
  await db.update(imports).set(counts).where(eq(imports.id, importId));
}
