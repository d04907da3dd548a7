import type { Zone } from '../../model/zone';
import type { Db } from '../db/database';
import { zoneStore } from '../zones/store';

const PAGE_SIZE = 500;

/** All of an app's zones, oldest first, a few at a time. */
export async function* zonePages(db: Db, appId: string): AsyncGenerator<Zone[]> {
  let cursor: string | undefined;
  do {
    const page = await zoneStore.list(db, appId, { limit: PAGE_SIZE, cursor });
    yield page.items;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}
