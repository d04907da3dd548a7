import { type SQL, and, arrayContains, eq, sql } from 'drizzle-orm';
import { propertyText } from '../../../engine/zone-choice';
import type { ZoneQuery } from '../../../model/zone-query';
import { containing } from '../../schema/fragments';
import { zones } from '../../schema/zones';

/** `propertyText`, in SQL. */
function textOf(value: SQL): SQL {
  return sql`coalesce(replace(${value} ->> 'date', 'T00:00:00.000Z', ''), trim(${value} #>> '{}'))`;
}

function hasWord(word: string): SQL {
  const values = sql`(select string_agg(${textOf(sql`value`)}, ' ') from jsonb_each(${zones.properties}))`;
  return sql`concat_ws(' ', ${zones.name}, ${zones.externalId}, ${zones.areaType}, array_to_string(${zones.tags}, ' '), ${values})
    ilike ${containing(word)}`;
}

export function zonesWhere({
  tag,
  venueId,
  externalId,
  search = '',
  properties = {},
}: ZoneQuery): SQL | undefined {
  const tests = Object.entries(properties).map(([name, wanted]) => {
    const texts = sql.param([wanted].flat().map(propertyText));
    return sql`lower(${textOf(sql`(${zones.properties} -> ${name}::text)`)}) in (select lower(unnest(${texts}::text[])))`;
  });
  return and(
    tag ? arrayContains(zones.tags, [tag]) : undefined,
    venueId ? eq(zones.venueId, venueId) : undefined,
    externalId ? eq(zones.externalId, externalId) : undefined,
    ...search.split(/\s+/).filter(Boolean).map(hasWord),
    ...tests,
  );
}
