import * as z from 'zod';
import { admit } from '../../../engine/admit';
import { advance } from '../../../engine/advance';
import { readFiringId } from '../../../engine/firing-id';
import { needsServer, resumeLapsedVisits } from '../../../engine/offline';
import type { Memory } from '../../../engine/state';
import type { Delivery } from '../../../model/action';
import type { Campaign } from '../../../model/campaign';
import type { Observation } from '../../../model/observation';
import type { Rejection } from '../../../model/position';
import {
  type InAppEvent,
  type ProfileReport,
  type Receipt,
  type SyncReply,
  receivedReportSchema,
  syncSchemaOf,
} from '../../../model/sdk';
import type { Db } from '../../platform/db/database';
import { checkStorable } from '../../platform/http/body';
import { Problem, describeIssues } from '../../platform/problem';
import { type ProfileEdited, patchDevice } from '../devices/patch-device';
import type { Ingest } from '../ingest/ingest';
import type { Turn } from '../lane/turn';
import type { DeviceRecord } from '../storage/record';
import type { Rollouts } from './rollout';
import { storeInAppEvents, storeReceipts } from './store-reports';
import { ARCHIVED, type Claim, asDevice } from './tokens';

interface Upload {
  reports: unknown[];
  firedOffline: string[];
  received: string[];
  engine: number;
  collects: boolean;
}

interface Sorted {
  /** In their order, since a tag set between two positions counts only for the second. */
  steps: (Observation | ProfileReport)[];
  events: (InAppEvent & { deviceId: string })[];
  receipts: (Receipt & { deviceId: string })[];
  rejected: Rejection[];
}

/** Anyone can register a device, so one must not be able to grow without end. */
const MOST_PROPERTIES = 200;

const compiledReportSchema = z.compile(receivedReportSchema);

function readReport(item: unknown): z.output<typeof receivedReportSchema> | string {
  try {
    // A position keeps no text of its sender's.
    if ((item as { type?: unknown } | null)?.type !== 'position') checkStorable(item);
  } catch (error) {
    return (error as Problem).message;
  }
  const parsed = compiledReportSchema.safeParse(item);
  return parsed.success ? parsed.data : describeIssues(parsed.error);
}

/** Checks each report by itself, so that a bad one cannot block the device's queue. */
function sortReports(deviceId: string, items: unknown[]): Sorted {
  const sorted: Sorted = { steps: [], events: [], receipts: [], rejected: [] };
  for (const [index, item] of items.entries()) {
    const report = readReport(item);
    const read =
      typeof report !== 'string' && report.type === 'position'
        ? admit({ deviceId, ...report }, Date.now())
        : report;
    if (typeof read === 'string') sorted.rejected.push({ index, reason: read });
    else if (!('type' in read) || read.type === 'profile') sorted.steps.push(read);
    else if (read.type === 'in_app_event') sorted.events.push({ ...read, deviceId });
    else sorted.receipts.push({ ...read, deviceId });
  }
  return sorted;
}

/** Those of the device's own firings that it could have made. */
function credibleOf({ run, ruleSet }: Turn, firedOffline: string[], engine: number): string[] {
  const isLocal = new Map<Campaign, boolean>();
  return firedOffline.filter((id) => {
    const { campaignId, time } = readFiringId(id);
    const campaign = ruleSet.campaigns.get(campaignId);
    if (campaign && !isLocal.has(campaign)) isLocal.set(campaign, !needsServer(run.rules, campaign, engine));
    if (!campaign || !isLocal.get(campaign)) return false;
    return campaign.status === 'active' || time < Date.parse(campaign.updatedAt);
  });
}

/**
 * Runs the device's observations through the engine, which alone decides what fired. All that the device's own word
 * gains for a firing is that it is not too late, is not stopped by a later pause, goes first among those of its
 * instant, and is not sent again.
 */
function replay(
  turn: Turn,
  record: DeviceRecord,
  steps: Sorted['steps'],
  { firedOffline, engine }: Upload,
): void {
  const { run } = turn;
  const credible = firedOffline.length > 0 ? credibleOf(turn, firedOffline, engine) : [];
  run.firedOffline = credible.length > 0 ? new Set(credible) : undefined;
  const observations = steps.filter((step): step is Observation => !('type' in step));
  resumeLapsedVisits(run, record, observations);
  for (const step of steps) {
    if ('type' in step) patchDevice(record, step, MOST_PROPERTIES);
    else turn.observe(step);
  }
  // A timer that fired on the device after its last observation has no observation to bring it on here.
  const latest = Math.min(turn.now, Math.max(0, ...credible.map((id) => readFiringId(id).time)));
  if (latest > record.newest) advance(run, record, latest + 1);
  run.firedOffline = undefined;
}

const NONE: Delivery[] = [];
/** Spares a write for each sync of a phone that is slow to acknowledge. After a failed commit, actions are read anew. */
const handedOver = new WeakSet<Delivery>();

/** Applies the upload, and gives the actions to hand over. */
function exchange(turn: Turn, record: DeviceRecord, steps: Sorted['steps'], upload: Upload): Delivery[] {
  record.changed ||= !record.memory.worksOffline;
  record.memory.worksOffline = true;
  const before = record.waiting ?? NONE;
  replay(turn, record, steps, upload);
  turn.setOut('sync');
  turn.endTask();
  if (!record.waiting) return NONE;
  const held = new Set([...upload.received, ...upload.firedOffline]);
  turn.note(
    turn.removeWaiting(record, ({ id }) => held.has(id)),
    { state: 'delivered' },
  );
  // An older SDK would show this as an empty notification.
  if (upload.engine < 2) turn.removeWaiting(record, ({ type }) => type === 'ineligible');
  const actions = upload.collects ? turn.waitingFor(record) : NONE;
  // A stream of the device's need not be told of what this reply holds.
  if (upload.collects) turn.parked.delete(record.profile.deviceId);
  const unnoted = actions.filter((action) => before.includes(action) && !handedOver.has(action));
  turn.note(unnoted, { state: 'handed_over', channel: 'reply' });
  for (const action of unnoted) handedOver.add(action);
  return actions;
}

/**
 * An open question holds the address of the server that it was put to. `provisional` and `uploadDelay` go by this
 * server's clock, which need not be the device's.
 */
function memoryFor({
  asks,
  lapsed,
  worksOffline,
  provisional,
  uploadDelay,
  ...rest
}: Memory): SyncReply['memory'] {
  return rest;
}

export const uploadSchema = z.compile(syncSchemaOf(z.unknown()));

export interface SyncNeeds {
  db: Db;
  ingest: Ingest;
  rollouts: Rollouts;
  profileEdited: ProfileEdited;
}

/**
 * Gives the `SyncReply` as JSON, written within the turn since the next may change the device. Every part of it can be
 * repeated, so a device that loses the reply simply sends the same again.
 */
export async function syncDevice(needs: SyncNeeds, claim: Claim, upload: Upload): Promise<string> {
  const { appId, deviceId } = claim;
  const { steps, events, receipts, rejected } = sortReports(deviceId, upload.reports);
  const reply = await asDevice(needs, claim, (turn, record) => {
    const { ruleSet, now } = turn;
    if (ruleSet.app.archived) return new Problem(403, ARCHIVED);
    return JSON.stringify({
      rejected,
      actions: exchange(turn, record, steps, upload),
      isDeciding: Boolean(record.memory.asks),
      rulesVersion: needs.rollouts.of(appId).versionFor(record.key, ruleSet.version, now),
      serverTime: now,
      profile: record.profile,
      memory: memoryFor(record.memory),
    } satisfies SyncReply);
  });
  if (events.length > 0) await storeInAppEvents(needs.db, appId, events);
  if (receipts.length > 0) await storeReceipts(needs.db, appId, receipts);
  if (steps.some((step) => 'type' in step)) await needs.profileEdited(appId, deviceId);
  return reply;
}
