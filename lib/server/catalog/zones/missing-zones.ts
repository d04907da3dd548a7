import type { MissingZone } from '../../../model/import';
import { type Db, rowsOf } from '../../platform/db/database';
import { digitsOf } from './spreadsheet-ids';

/** Zones that came together: how many of them the file has, and which it has not. */
interface Batch {
  filename: string | null;
  matched: number;
  absent: string[] | null;
}

// No joins: straight after a first import the planner still takes the tables for empty, and would loop over them.
const TALLY = `(count(*) filter (where member = any($2::bigint[])))::int as matched,
  array_agg(member::text) filter (where member <> all($2::bigint[])) as absent`;

const EARLIER_IMPORTS = `
  select filename, tally.* from imports, lateral (select ${TALLY} from unnest(listed_ids) member) tally
  where app_id = $1 and undone_at is null and matched > 0`;

/** Where no import is on record, the zones that were created in one go, with external ids, stand for it. */
const ARRIVALS = `
  select null as filename, ${TALLY}
  from (select id as member, created_at from zones where app_id = $1 and deleted_at is null and external_id is not null) live
  group by created_at having bool_or(member = any($2::bigint[]))`;

export interface Listing {
  filename?: string;
  /** The zones that its rows update. */
  matchedIds: string[];
  /** What its rejected rows were called: their stores are still in the file. */
  rejected: { externalId?: string; name?: string }[];
}

/** The enabled zones that came with earlier versions of this list, and that it no longer has. */
export async function missingZones(
  db: Db,
  appId: string,
  { filename, matchedIds, rejected }: Listing,
): Promise<MissingZone[]> {
  if (matchedIds.length === 0) return [];
  const recorded = await rowsOf<Batch>(db, EARLIER_IMPORTS, [appId, matchedIds]);
  const batches = recorded.length > 0 ? recorded : await rowsOf<Batch>(db, ARRIVALS, [appId, matchedIds]);
  const enabled = await rowsOf<MissingZone>(
    db,
    `select id as "zoneId", name, external_id as "externalId" from zones
     where app_id = $1 and deleted_at is null and enabled and id = any($2::bigint[]) order by id`,
    [appId, [...new Set(batches.flatMap(({ absent }) => absent ?? []))]],
  );
  const enabledIds = new Set(enabled.map(({ zoneId }) => zoneId));
  // A batch is of the same list if the file has half of its zones, or has its name.
  const lostIds = new Set(
    batches.flatMap((batch) => {
      const lost = batch.absent?.filter((id) => enabledIds.has(id)) ?? [];
      return batch.matched >= lost.length || batch.filename === filename ? lost : [];
    }),
  );
  const absent = enabled.filter(({ zoneId }) => lostIds.has(zoneId));
  const key = (id: string): string => digitsOf(id) ?? id;
  const ids = new Set(rejected.flatMap(({ externalId }) => (externalId ? key(externalId) : [])));
  const names = new Set(rejected.flatMap(({ externalId, name }) => (externalId ? [] : (name ?? []))));
  return absent.filter(
    ({ externalId, name }) => !(externalId && ids.has(key(externalId))) && !names.has(name),
  );
}
