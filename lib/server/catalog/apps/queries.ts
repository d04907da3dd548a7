import { eq, inArray } from 'drizzle-orm';
import type { App, AppSettings, CreatedApp, KeyKind } from '../../../model/app';
import { STANDING_NAMES } from '../../../model/permissions';
import { recordChanges } from '../../access/audit/record';
import { createKey } from '../../access/keys/queries';
import { type Caller, SYSTEM } from '../../platform/caller';
import { type Database, type Db, transaction } from '../../platform/db/database';
import { notFound } from '../../platform/problem';
import { apps } from '../../schema/apps';
import { appClocks, checkpoints } from '../../schema/tracking';

export async function getApp(db: Db, id: string): Promise<App> {
  const [app] = await db.select().from(apps).where(eq(apps.id, id));
  if (!app) throw notFound('app');
  return app;
}

/** Null lists every app. */
export function listApps(db: Db, ids: string[] | null): Promise<App[]> {
  return db
    .select()
    .from(apps)
    .where(ids ? inArray(apps.id, ids) : undefined)
    .orderBy(apps.id);
}

/** Creates the app with one key of each kind. */
export function createApp(db: Database, settings: AppSettings, caller: Caller = SYSTEM): Promise<CreatedApp> {
  return transaction(db, async (tx) => {
    const [app] = (await tx.insert(apps).values(settings).returning()) as [App];
    await tx.insert(appClocks).values({ appId: app.id });
    await tx.insert(checkpoints).values({ appId: app.id });
    await recordChanges(tx, { appId: null, caller }, [{ kind: 'app', id: app.id, before: null, after: app }]);
    const keyOf = async (kind: KeyKind): Promise<string> =>
      (await createKey(tx, app.id, { kind, name: STANDING_NAMES[kind] })).key;
    return {
      ...app,
      publicKey: await keyOf('public'),
      secretKey: await keyOf('secret'),
      readKey: await keyOf('read'),
    };
  });
}
