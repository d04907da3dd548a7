import { sql } from 'drizzle-orm';
import {
  bigint,
  doublePrecision,
  index,
  integer,
  json,
  jsonb,
  pgEnum,
  pgTable,
  primaryKey,
  smallint,
  text,
} from 'drizzle-orm/pg-core';
import type { Memory } from '../../engine/state';
import type { Deliverable, Delivery } from '../../model/action';
import type { DecisionDetail } from '../../model/decision';
import type { DeviceProfile } from '../../model/device';
import type { EventType } from '../../model/event';
import { ownedByApp } from './apps';
import { NOW, bytesColumn, deviceIdColumn, idColumn, instantColumn } from './columns';

// A lane writes these tables while it holds the app's row of `app_clocks`, but for `device_positions` and `tracks`,
// which are written from the commit log by whoever holds the app's row of `checkpoints`.
// Every key starts with the app, so each can be partitioned or moved by app.

/** The fix that a device had when something happened, and which of the zone's fences was nearest to it. */
export type EventFix = [lon: number, lat: number, accuracy: number, time: number, fence: number | null];

/** A notification's actions, or the data of a listening campaign. */
export type FiredContent = Deliverable[] | { listening: Deliverable[] };

const counter = () => bigint({ mode: 'number' }).notNull().default(0);
const ofDevice = () => ({ appId: idColumn().notNull(), deviceId: deviceIdColumn().notNull() });

/** Locking an app's row orders its commits, across all servers. */
export const appClocks = pgTable(
  'app_clocks',
  {
    ...ownedByApp,
    /** With `writer`, names the last commit. A lane that has followed the log that far knows that its cache is current. */
    commits: counter(),
    writer: counter(),
    rulesVersion: counter(),
    lastEventId: counter(),
    lastDecisionId: counter(),
  },
  (table) => [primaryKey({ columns: [table.appId] })],
);

/** One row for each of an app's latest commits: where its devices went, and which of them changed otherwise. */
export const commitLog = pgTable(
  'commit_log',
  {
    appId: idColumn().notNull(),
    /** Counts up with no gaps, like `app_clocks.commits`. */
    commit: bigint({ mode: 'number' }).notNull(),
    writer: bigint({ mode: 'number' }).notNull(),
    receivedAt: instantColumn().notNull(),
    /** A hash of each device that it used. Null stands for all. */
    keys: integer().array(),
    /** Packed by `commit-codec.ts`. */
    data: bytesColumn().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.commit] })],
);

/** `device_positions` and `tracks` hold everything up to this commit of the log. */
export const checkpoints = pgTable('checkpoints', { ...ownedByApp, commit: counter() }, (table) => [
  primaryKey({ columns: [table.appId] }),
]);

export const devices = pgTable(
  'devices',
  {
    ...ofDevice(),
    createdAt: instantColumn().notNull().default(NOW),
    alias: text(),
    kind: text().$type<DeviceProfile['kind']>().notNull(),
    model: text(),
    tags: text().array().notNull(),
    properties: jsonb().$type<DeviceProfile['properties']>().notNull(),
    tokenHash: text(),
    /** Of a second token, with which a tracker app on the same phone can report positions and do nothing else. */
    trackerTokenHash: text(),
    language: text(),
    permissions: jsonb().$type<DeviceProfile['permissions']>().notNull().default({}),
  },
  (table) => [
    primaryKey({ columns: [table.appId, table.deviceId] }),
    // A tracker app's address holds the token alone.
    index()
      .on(table.tokenHash)
      .where(sql`token_hash is not null`),
    index()
      .on(table.trackerTokenHash)
      .where(sql`tracker_token_hash is not null`),
  ],
);

/** Each device as of the last checkpoint. No changing column is indexed, so the update stays within its page. */
export const devicePositions = pgTable(
  'device_positions',
  {
    appId: idColumn().notNull(),
    /** The time of the newest observation. */
    seenAt: instantColumn().notNull(),
    arrivedAt: instantColumn().notNull(),
    /** When it last told us something current, and how long it usually leaves between such reports. See `pace.ts`. */
    heardAt: instantColumn(),
    paceMs: doublePrecision(),
    fixAt: instantColumn(),
    lon: doublePrecision(),
    lat: doublePrecision(),
    accuracy: doublePrecision(),
    floor: doublePrecision(),
    speed: doublePrecision(),
    battery: doublePrecision(),
    /** When the oldest observation in `tail` arrived. */
    tailSince: instantColumn(),
    /** The earliest and latest times in `tail`. */
    tailFirst: instantColumn(),
    tailLast: instantColumn(),
    deviceId: deviceIdColumn().notNull(),
    /** The latest observations, packed. They move to `tracks` a dozen or so at a time. */
    tail: bytesColumn().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.deviceId] })],
);

/** What the engine remembers. Rewritten only when that changes. */
export const deviceStates = pgTable(
  'device_states',
  {
    ...ofDevice(),
    /** No later than the next timer or timeout. Fixes push a timeout back without touching this. */
    dueAt: instantColumn(),
    memory: json().$type<Memory>().notNull(),
    /** Actions that the device has yet to collect. */
    waiting: json().$type<Delivery[]>(),
  },
  (table) => [
    primaryKey({ columns: [table.appId, table.deviceId] }),
    index()
      .on(table.dueAt)
      .where(sql`due_at is not null`),
  ],
);

/** Observations of one device that arrived within an hour of each other, packed by `track-codec.ts`. */
export const tracks = pgTable(
  'tracks',
  {
    appId: idColumn().notNull(),
    firstAt: instantColumn().notNull(),
    lastAt: instantColumn().notNull(),
    /** When the first of them arrived. */
    receivedAt: instantColumn().notNull(),
    deviceId: deviceIdColumn().notNull(),
    data: bytesColumn().notNull(),
  },
  (table) => [
    index().on(table.appId, table.deviceId, table.lastAt),
    index().on(table.appId, table.receivedAt),
  ],
);

/** Open visits. */
export const presence = pgTable(
  'presence',
  {
    appId: idColumn().notNull(),
    zoneId: idColumn().notNull(),
    since: instantColumn().notNull(),
    deviceId: deviceIdColumn().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.zoneId, table.deviceId] })],
);

/** `join` is a trigger only. */
export const eventType = pgEnum('event_type', ['enter', 'exit', 'dwell', 'cross', 'join']);
export const eventReason = pgEnum('event_reason', ['timeout', 'zone_changed']);
export const crossingDirection = pgEnum('crossing_direction', ['left_to_right', 'right_to_left']);

const logged = () => ({
  appId: idColumn().notNull(),
  /** Counts up within the app in the order of commits, so a reader that remembers the last id it saw misses nothing. */
  id: idColumn().notNull(),
  zoneId: idColumn().notNull(),
  at: instantColumn().notNull(),
  receivedAt: instantColumn().notNull(),
  /** Where the device was, kept for webhooks alone and for no longer than positions are. */
  fix: json().$type<EventFix>(),
});

export const events = pgTable(
  'events',
  {
    ...logged(),
    dwellMs: doublePrecision(),
    type: eventType().$type<EventType>().notNull(),
    reason: eventReason(),
    direction: crossingDirection(),
    deviceId: deviceIdColumn().notNull(),
  },
  (table) => [
    primaryKey({ columns: [table.appId, table.id] }),
    index().on(table.appId, table.at),
    index('events_fix_index')
      .on(table.appId, table.id)
      .where(sql`fix is not null`),
    index().on(table.appId, table.deviceId, table.at),
    // Holds all that segments and reports ask of a zone's events, so they need not visit the table.
    index().on(table.appId, table.zoneId, table.at, table.type, table.dwellMs, table.deviceId),
  ],
);

/** One row for each trigger, with its campaigns' decisions side by side: twenty campaigns cost one row, not twenty. */
export const decisions = pgTable(
  'decisions',
  {
    ...logged(),
    trigger: eventType().notNull(),
    deviceId: deviceIdColumn().notNull(),
    campaignIds: integer().array().notNull(),
    /** Positions in `OUTCOMES`, from 0. */
    outcomes: smallint().array().notNull(),
    /** Null when no decision has any. */
    details: json().$type<(DecisionDetail | null)[]>(),
    /** For each campaign that fired, what it gave the device. Null when none did. */
    contents: json().$type<(FiredContent | null)[]>(),
    /** How those actions set out: a position in `ROUTES`, from 0. */
    route: smallint(),
    /** The mark of the observation whose reply held them, by which a repeat of it is recognised. */
    observation: integer(),
  },
  (table) => [
    index('decisions_fix_index')
      .on(table.appId, table.id)
      .where(sql`fix is not null`),
    primaryKey({ columns: [table.appId, table.id] }),
    index().on(table.appId, table.deviceId, table.at),
  ],
);

/** Decisions by quarter of an hour, which lines up with midnight in every time zone. */
export const decisionCounts = pgTable(
  'decision_counts',
  {
    appId: idColumn().notNull(),
    campaignId: idColumn().notNull(),
    quarter: instantColumn().notNull(),
    count: integer().notNull(),
    outcome: smallint().notNull(),
  },
  (table) => [primaryKey({ columns: [table.appId, table.campaignId, table.quarter, table.outcome] })],
);

export const beaconsHeard = pgTable(
  'beacons_heard',
  { appId: idColumn().notNull(), beaconId: idColumn().notNull(), at: instantColumn().notNull() },
  (table) => [primaryKey({ columns: [table.appId, table.beaconId] })],
);
