import { toCamelCase } from 'drizzle-orm/casing';
import type { Page } from '../../../model/common';
import type { KnownDevice } from '../../../model/device';
import { LIMITS } from '../../../model/limits';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { type OwnTable, tablesWith } from '../../platform/db/own-tables';
import { listDecisions } from '../../reports/campaigns/decisions';
import { listEvents } from '../../reports/events/queries';
import { ROLLUP_TABLES } from '../../schema/history';
import { withoutRepeats } from '../../tracking/storage/read-tracks';
import { decodeTrack } from '../../tracking/storage/track-codec';

/** These are packed, or full of codes, so each has a readable section of its own. */
const REWORDED = new Set(['devices', 'device_positions', 'tracks', 'events', 'decisions']);

/** The app's credentials are not the device's data. */
const WITHHELD_COLUMNS = /^(app_id|device_id|url|attempts|address)$|hash|secret|token/;

type Batches = AsyncIterable<unknown[]>;

async function* allPages(
  fetchPage: (page: { limit: number; cursor?: string }) => Promise<Page<unknown>>,
): Batches {
  let cursor: string | undefined;
  do {
    const page = await fetchPage({ limit: LIMITS.pageSize, cursor });
    yield page.items;
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
}

async function* observations(db: Db, appId: string, deviceId: string): Batches {
  const rows = await rowsOf<{ data: Buffer }>(
    db,
    `(select data from tracks where app_id = $1 and device_id = $2 order by last_at)
     union all select tail from device_positions where app_id = $1 and device_id = $2`,
    [appId, deviceId],
  );
  const entries = withoutRepeats(rows.flatMap(({ data }) => decodeTrack(deviceId, data)));
  for (let start = 0; start < entries.length; start += LIMITS.pageSize) {
    yield entries
      .slice(start, start + LIMITS.pageSize)
      .map(({ observation: { time, fix, sightings }, isSpike }) => ({
        isSpike,
        timestamp: new Date(time).toISOString(),
        ...fix,
        time: undefined,
        sightings,
      }));
  }
}

async function* plainRows(db: Db, { name, columns }: OwnTable, appId: string, deviceId: string): Batches {
  const shown = columns.filter((column) => !WITHHELD_COLUMNS.test(column.name));
  const list = shown.map((column) => `"${column.name}" as "${toCamelCase(column.name)}"`).join();
  yield await rowsOf(db, `select ${list} from ${name} where app_id = $1 and device_id = $2`, [
    appId,
    deviceId,
  ]);
}

/** All that is held on one device, as the pieces of one JSON document. */
export async function* exportDevice(db: Db, ruleSet: RuleSet, device: KnownDevice): AsyncIterable<string> {
  const { deviceId } = device;
  const appId = ruleSet.app.id;
  const sections: Record<string, Batches> = {
    observations: observations(db, appId, deviceId),
    events: allPages((page) => listEvents(db, appId, { ...page, deviceId })),
    decisions: allPages((page) => listDecisions(db, ruleSet, { ...page, deviceId })),
  };
  for (const table of tablesWith('device_id').filter(
    ({ name }) => !REWORDED.has(name) && !ROLLUP_TABLES.includes(name),
  ))
    sections[toCamelCase(table.name)] = plainRows(db, table, appId, deviceId);
  yield JSON.stringify({ exportedAt: new Date(), app: ruleSet.app.name, device }).slice(0, -1);
  for (const [name, batches] of Object.entries(sections)) {
    yield `,\n"${name}":[`;
    let comma = '';
    for await (const items of batches) {
      if (items.length === 0) continue;
      yield comma + items.map((item) => `\n${JSON.stringify(item)}`).join();
      comma = ',';
    }
    yield ']';
  }
  yield '}\n';
}
