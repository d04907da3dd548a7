import { and, eq, lt } from 'drizzle-orm';
import type { Logger } from 'pino';
import { inTimeOrder } from '../../../engine/order';
import type { Delivery } from '../../../model/action';
import type { Observation } from '../../../model/observation';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../model/time';
import type { Editor } from '../../access/editor';
import type { RuleSets } from '../../catalog/rule-sets';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { type Repeating, repeat } from '../../platform/jobs';
import { apps } from '../../schema/apps';
import { demos } from '../../schema/demos';
import { patchDevice } from '../../tracking/devices/patch-device';
import type { Ingest } from '../../tracking/ingest/ingest';
import { collectFor } from '../../tracking/ingest/take-observations';
import { storeReadings } from '../../tracking/occupancy/counters';
import { storeInAppEvents, storeReceipts } from '../../tracking/phones/store-reports';
import { HISTORY_MS } from './create-demo';
import {
  inAppEventsBetween,
  observationsAt,
  observationsBetween,
  outingsDuring,
  profileOf,
  receiptFor,
} from './crowd';
import { countsBetween } from './door-counter';
import { COUNTED_PLACE } from './island/places';
import { openDemo } from './open-demo';

const TICK_MS = 2 * SECOND_MS;
const STANDING_MS = 20 * SECOND_MS;

/** When it is far behind, the simulation catches up a stretch at a time. */
const STRETCH_MS = 8 * HOUR_MS;
const GONE_MS = 15 * MINUTE_MS;

interface Needs {
  db: Database;
  bus: Bus;
  log: Logger;
  editor: Editor;
  ingest: Ingest;
  ruleSets: RuleSets;
}

type Demo = typeof demos.$inferSelect;

function send(ingest: Ingest, appId: string, observations: Observation[], to: number): Promise<Delivery[]> {
  const deviceIds = [...new Set(observations.map(({ deviceId }) => deviceId))];
  return ingest.lane(appId).submit(deviceIds, (turn) => {
    for (const deviceId of deviceIds) {
      if (turn.device(deviceId).newest < 0) patchDevice(turn.device(deviceId), profileOf(deviceId));
    }
    // As in a backtest, the engine is not told the real time: else all of the history would be too late to fire.
    turn.run.now = null;
    for (const observation of inTimeOrder(observations)) turn.observe(observation);
    turn.run.now = turn.now;
    // Those who have gone home must not look like devices in the middle of sending a backlog.
    for (const device of deviceIds.map((id) => turn.device(id))) {
      const checkedAt = device.memory.visits.length > 0 ? to : turn.now;
      if (checkedAt - device.newest > GONE_MS) device.arrivedAt = device.newest;
    }
    const fresh = turn.takeDeliveries('reply');
    return turn.hasWaiting() ? [...collectFor(turn, deviceIds), ...fresh] : fresh;
  });
}

/** Returns whether there is more to catch up on. */
async function advanceDemo({ db, bus, editor, ingest, ruleSets }: Needs, demo: Demo): Promise<boolean> {
  const { appId } = demo;
  const now = Math.floor(Date.now() / TICK_MS) * TICK_MS;
  const from = Math.max(Date.parse(demo.simulatedTo), now - HISTORY_MS);
  if (from >= now) return false;
  const to = Math.min(now, from + STRETCH_MS);
  const ruleSet = await ruleSets.current(appId);
  const { app, campaigns, zones } = ruleSet;
  const outings = outingsDuring(
    { timeZone: app.timeZone, offer: campaigns.get(demo.offerCampaignId) },
    from,
    to,
  );
  // A busy server skips ticks, and those who stand still must not fall silent for it.
  const withStanding = Math.floor(now / STANDING_MS) > Math.floor(from / STANDING_MS) || !demo.isReady;
  const current = to === now ? observationsAt(outings, now, withStanding) : [];
  const sent = await send(ingest, appId, [...observationsBetween(outings, from, to), ...current], to);
  await storeReceipts(db, appId, sent.map(receiptFor));
  await storeInAppEvents(db, appId, inAppEventsBetween(outings, from, to));
  const tent = [...zones.values()].find(({ name }) => name === COUNTED_PLACE.zone.name);
  const counts = countsBetween(outings, { from, to, now, createdAt: Date.parse(app.createdAt) });
  if (tent && counts.length > 0) {
    await storeReadings(
      db,
      appId,
      counts.map((count) => ({ ...count, zoneId: tent.id, counterId: 'Simulated' })),
    );
    bus.publish('counted', { appId });
  }
  const simulatedTo = new Date(to).toISOString();
  await db
    .update(demos)
    .set({ simulatedTo })
    .where(and(eq(demos.appId, appId), lt(demos.simulatedTo, simulatedTo)));
  if (!demo.isReady && to === now) {
    await openDemo(editor, ruleSet, now);
    bus.publish('incidents', { appId });
    bus.publish('alerted', { appId });
  }
  return to < now;
}

/** Moves every running demo on. Several servers send the same fixes for the same times, and duplicates change nothing. */
async function advanceDemos(needs: Needs): Promise<boolean> {
  const running = await needs.db
    .select({ demo: demos })
    .from(demos)
    .innerJoin(apps, eq(apps.id, demos.appId))
    .where(and(eq(demos.paused, false), eq(apps.archived, false)));
  let hasMore = false;
  for (const { demo } of running) if (await advanceDemo(needs, demo)) hasMore = true;
  return hasMore;
}

export function startVisitors(needs: Needs): Repeating {
  return repeat(needs.log, 'demo visitors', TICK_MS / 2, () => advanceDemos(needs));
}
