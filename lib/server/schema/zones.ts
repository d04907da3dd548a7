import { boolean, doublePrecision, index, integer, json, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { Zone } from '../../model/zone';
import { idColumn } from './columns';
import { editable } from './editable';

export const zones = pgTable(
  'zones',
  {
    ...editable.columns,
    // Plain json: it is only ever read whole, and jsonb would convert every coordinate both ways.
    fences: json().$type<Zone['fences']>().notNull(),
    directionNames: jsonb().$type<Zone['directionNames']>(),
    beaconIds: idColumn().array().notNull(),
    entryBands: jsonb().$type<Zone['entryBands']>().notNull(),
    externalId: text(),
    tags: text().array().notNull(),
    properties: jsonb().$type<Zone['properties']>().notNull().default({}),
    areaType: text(),
    color: text(),
    capacity: integer(),
    peoplePerDevice: doublePrecision(),
    venueId: idColumn(),
    floor: doublePrecision(),
    timeZone: text().notNull(),
    timeZoneIsSet: boolean().notNull(),
    retriggerSeconds: doublePrecision().notNull(),
    checkOut: boolean().notNull(),
    passThrough: boolean().notNull(),
    hours: jsonb().$type<Zone['hours']>().notNull(),
    enabled: boolean().notNull(),
  },
  (table) => [index().on(table.appId, table.id), index().on(table.appId, table.externalId)],
);
