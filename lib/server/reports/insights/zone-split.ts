import { propertyText } from '../../../engine/zone-choice';
import type { PropertyValue } from '../../../model/device';
import { type Db, rowsOf } from '../../platform/db/database';

export interface ZoneGroup<Row> {
  /** Null for zones without the property. */
  value: string | null;
  rows: Row[];
}

/**
 * Groups rows by their zone's value for a property today, or its last if it is deleted. Values that differ only in case
 * or type are one, as when a campaign picks its zones, and go by the oldest zone's spelling.
 */
export async function groupByZoneProperty<Row extends { zoneId: string }>(
  { db, appId }: { db: Db; appId: string },
  property: string | undefined,
  rows: Row[],
): Promise<ZoneGroup<Row>[]> {
  if (!property) return [];
  const held = await rowsOf<{ id: string; value: PropertyValue }>(
    db,
    'select id, properties -> $2::text as value from zones where app_id = $1 and properties ? $2 order by id',
    [appId, property],
  );
  const unset: ZoneGroup<Row> = { value: null, rows: [] };
  const groups = new Map([['', unset]]);
  const byZone = new Map<string, ZoneGroup<Row>>();
  for (const { id, value } of held) {
    const text = propertyText(value);
    const group = groups.get(text.toLowerCase()) ?? { value: text, rows: [] };
    groups.set(text.toLowerCase(), group);
    byZone.set(id, group);
  }
  for (const row of rows) (byZone.get(row.zoneId) ?? unset).rows.push(row);
  return [...groups.values()].filter((group) => group.rows.length > 0);
}
