import { doublePrecision, index, integer, json, jsonb, pgTable, text } from 'drizzle-orm/pg-core';
import type { Campaign } from '../../model/campaign';
import { idColumn } from './columns';
import { editable } from './editable';

export const campaigns = pgTable(
  'campaigns',
  {
    ...editable.columns,
    kind: text().$type<Campaign['kind']>().notNull(),
    status: text().$type<Campaign['status']>().notNull(),
    zoneIds: idColumn().array().notNull(),
    zoneTags: text().array().notNull(),
    zoneProperties: jsonb().$type<Campaign['zoneProperties']>().notNull().default([]),
    trigger: jsonb().$type<Campaign['trigger']>().notNull(),
    schedule: jsonb().$type<Campaign['schedule']>().notNull(),
    audience: jsonb().$type<Campaign['audience']>().notNull(),
    conditions: jsonb().$type<Campaign['conditions']>().notNull(),
    limits: jsonb().$type<Campaign['limits']>().notNull(),
    priority: integer().notNull(),
    // Plain json keeps the keys of a payload in the order that they were typed.
    actions: json().$type<Campaign['actions']>().notNull(),
    attribution: jsonb().$type<Campaign['attribution']>(),
    goal: jsonb().$type<Campaign['goal']>(),
    holdoutPercent: doublePrecision().notNull(),
    variants: jsonb().$type<Campaign['variants']>().notNull(),
  },
  (table) => [index().on(table.appId, table.id)],
);
