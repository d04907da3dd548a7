import { doublePrecision, index, integer, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { LonLat } from '../../model/fence';
import { editable } from '../config/columns';
import { idColumn } from '../db/columns';

export const beacons = pgTable(
  'beacons',
  {
    ...editable.columns,
    uuid: text(),
    major: integer(),
    minor: integer(),
    mac: text(),
    txPower: doublePrecision(),
    position: jsonb().$type<LonLat>(),
    venueId: idColumn(),
    floor: doublePrecision(),
  },
  (table) => [index().on(table.appId, table.id)],
);
