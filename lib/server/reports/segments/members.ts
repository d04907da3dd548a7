import * as z from 'zod';
import { type CsvCell, csvLine, writeCsv } from '../../../formats/files/csv';
import type { Page } from '../../../model/common';
import type { KnownDevice } from '../../../model/device';
import type { SegmentCount, SegmentGroup } from '../../../model/segment';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Database, rowsOf, transaction } from '../../platform/db/database';
import { readCursor, toPage } from '../../platform/paging';
import { Problem } from '../../platform/problem';
import { findDevices } from '../../tracking/devices/queries';
import { memberSql } from '../../tracking/membership/member-sql';
import type { Rollups } from '../history/rollups';
import { answerFromRollups } from './from-rollups';

const PATIENCE_SECONDS = 30;
const QUERY_CANCELED = '57014';
const EXPORT_CHUNK = 2_000;

function run<Row extends object>(db: Database, text: string, values: unknown[]): Promise<Row[]> {
  return transaction(db, async (tx) => {
    // Compiling a query this wide takes longer than running it. Not knowing how few devices there are,
    // the planner would sort millions of events that it can hash in a third of the time.
    await tx.$client.query(
      `set local jit = off; set local enable_sort = off;
       set local work_mem = '64MB'; set local statement_timeout = '${PATIENCE_SECONDS}s'`,
    );
    return rowsOf<Row>(tx, text, values);
  }).catch((error: unknown) => {
    if ((error as { code?: string }).code !== QUERY_CANCELED) throw error;
    throw new Problem(
      422,
      `This segment takes over ${PATIENCE_SECONDS} s to work out. Use shorter spans or fewer filters.`,
    );
  });
}

export async function countMembers(
  db: Database,
  rollups: Rollups,
  ruleSet: RuleSet,
  segment: SegmentGroup,
): Promise<SegmentCount> {
  const now = Date.now();
  const known = await answerFromRollups(db, rollups, ruleSet, segment, now);
  const { text, values } = memberSql(ruleSet, segment, { now, known });
  const total = `select count(*)::int from devices where app_id = $${values.push(ruleSet.app.id)}`;
  const [row] = await run<SegmentCount>(
    db,
    `select count(*)::int, (${total}) as total from (${text}) found`,
    values,
  );
  return row as SegmentCount;
}

async function memberIds(
  db: Database,
  ruleSet: RuleSet,
  segment: SegmentGroup,
  { after = '', limit }: { after?: string; limit?: number } = {},
): Promise<string[]> {
  const { text, values } = memberSql(ruleSet, segment, { now: Date.now() });
  // Materialised, so that the limit cannot tempt the planner into walking all events in device order.
  const page = `with found as materialized (${text}) select device_id from found
    where device_id > $${values.push(after)} order by device_id limit ${limit ?? 'all'}`;
  return (await run<{ device_id: string }>(db, page, values)).map((row) => row.device_id);
}

export async function listMembers(
  db: Database,
  ruleSet: RuleSet,
  segment: SegmentGroup,
  { limit, cursor }: { limit: number; cursor?: string },
): Promise<Page<KnownDevice>> {
  const ids = await memberIds(db, ruleSet, segment, {
    after: readCursor(cursor, z.string()),
    limit: limit + 1,
  });
  const { items, nextCursor } = toPage(ids, limit, (id) => id);
  return { items: await findDevices(db, ruleSet.app.id, items), nextCursor };
}

/** A row for each member, with a column for each property that any of them has. */
export async function exportMembers(
  db: Database,
  ruleSet: RuleSet,
  segment: SegmentGroup,
): Promise<AsyncIterable<string>> {
  const appId = ruleSet.app.id;
  const ids = await memberIds(db, ruleSet, segment);
  const keys = await rowsOf<{ name: string }>(
    db,
    `select distinct jsonb_object_keys(properties) as name from devices
     where app_id = $1 and device_id = any($2::text[]) order by name limit 200`,
    [appId, ids],
  );
  const cellsOf = ({
    deviceId,
    alias,
    kind,
    model,
    tags,
    lastSeenAt,
    properties,
  }: KnownDevice): CsvCell[] => [
    ...[deviceId, alias, kind, model, tags.join(', '), lastSeenAt],
    ...keys.map(({ name }) => {
      const value = Object.hasOwn(properties, name) ? properties[name] : undefined;
      return typeof value === 'object' ? value.date : value;
    }),
  ];
  const header = [
    'deviceId',
    'alias',
    'kind',
    'model',
    'tags',
    'lastSeenAt',
    ...keys.map(({ name }) => name),
  ];
  async function* lines(): AsyncIterable<string> {
    yield writeCsv(header, []);
    while (ids.length > 0) {
      const devices = await findDevices(db, appId, ids.splice(0, EXPORT_CHUNK));
      yield devices.map((device) => csvLine(cellsOf(device))).join('');
    }
  }
  return lines();
}
