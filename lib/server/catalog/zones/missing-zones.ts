import type { MissingZone } from '../../../model/import';
import { type Db, rowsOf } from '../../platform/db/database';
import { digitsOf } from './spreadsheet-ids';

const LIVE = 'zones.app_id = $1 and zones.deleted_at is null';

/** An earlier import is of the same list if this file has half of its zones, or has its name and any of them. */
const SAME_IMPORTS = `
  select unnest(listed_ids) as id from imports where id in (
    select imports.id from imports
    cross join unnest(listed_ids) listed (id)
    join zones on zones.id = listed.id and ${LIVE}
    left join matched on matched.id = zones.id
    where imports.app_id = $1 and undone_at is null
    group by imports.id
    having count(matched.id) > 0
      and (count(matched.id) * 2 >= count(*) filter (where enabled or matched.id is not null) or imports.filename = $3))`;

/** Where no import is on record, the zones that were created in one go, with external ids, stand for it. */
const SAME_ARRIVALS = `
  select id from zones where ${LIVE} and external_id is not null and created_at in (
    select created_at from zones left join matched using (id)
    where ${LIVE} and external_id is not null
    group by created_at having count(matched.id) * 2 >= count(*))`;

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
  const absent = await rowsOf<MissingZone>(
    db,
    `with matched as (select unnest($2::bigint[]) as id), recorded as (${SAME_IMPORTS})
     select id as "zoneId", name, external_id as "externalId" from zones
     where ${LIVE} and enabled and id in (
       select id from recorded
       union select id from (${SAME_ARRIVALS}) arrivals where not exists (select from recorded)
       except select id from matched)
     order by id`,
    [appId, matchedIds, filename || null],
  );
  const key = (id: string): string => digitsOf(id) ?? id;
  const ids = new Set(rejected.flatMap(({ externalId }) => (externalId ? key(externalId) : [])));
  const names = new Set(rejected.flatMap(({ externalId, name }) => (externalId ? [] : (name ?? []))));
  return absent.filter(
    ({ externalId, name }) => !(externalId && ids.has(key(externalId))) && !names.has(name),
  );
}
