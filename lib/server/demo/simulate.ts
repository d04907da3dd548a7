import { and, eq, lt } from 'drizzle-orm';
import type { Delivery } from '../../model/action';
import { alertRulesSchema } from '../../model/alert-rules';
import type { Observation } from '../../model/observation';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../model/time';
import { currentRules, saveRules } from '../alerts/versions';
import { apps } from '../apps/tables';
import { SYSTEM } from '../auth/caller';
import { patchDevice } from '../devices/patch-device';
import { storeReceipts } from '../phones/store-reports';
import type { Services } from '../services';
import { DEMO_ALERT_RULES } from './content';
import { HISTORY_MS } from './create-demo';
import { observationsAt, observationsBetween, outingsDuring, profileOf, receiptFor } from './crowd';
import { demos } from './tables';

export const TICK_MS = 2 * SECOND_MS;
const STANDING_TICKS = 10;

/** Further behind than this, the simulation catches up a stretch at a time, as history. */
const BEHIND_MS = MINUTE_MS;
const STRETCH_MS = 8 * HOUR_MS;
const GONE_MS = 15 * MINUTE_MS;

type Demo = typeof demos.$inferSelect;

function send(
  { ingest }: Services,
  appId: string,
  observations: Observation[],
  to: number,
): Promise<Delivery[]> {
  const deviceIds = [...new Set(observations.map(({ deviceId }) => deviceId))];
  return ingest.lane(appId).submit(deviceIds, (turn) => {
    for (const deviceId of deviceIds) {
      if (turn.device(deviceId).newest < 0) patchDevice(turn.device(deviceId), profileOf(deviceId));
    }
    // As in a backtest, the engine is not told the real time: else all of the history would be too late to fire.
    turn.run.now = null;
    turn.observe(observations);
    turn.run.now = turn.now;
    // Those who have gone home must not look like devices in the middle of sending a backlog.
    for (const device of deviceIds.map((id) => turn.device(id))) {
      const checkedAt = device.memory.visits.length > 0 ? to : turn.now;
      if (checkedAt - device.newest > GONE_MS) device.arrivedAt = device.newest;
    }
    return turn.takeDeliveries();
  });
}

/** Alert rules come last, so that they do not go off for two weeks of history at once. */
function openDemo({ editor }: Services, appId: string): Promise<void> {
  return editor.edit({ appId, caller: SYSTEM }, async (edit) => {
    await edit.tx.update(demos).set({ isReady: true }).where(eq(demos.appId, appId));
    const { version } = await currentRules(edit.tx, appId);
    if (version === 0) await saveRules(edit, alertRulesSchema.parse(DEMO_ALERT_RULES).rules);
  });
}

/** Returns whether there is more to catch up on. */
async function advanceDemo(services: Services, demo: Demo): Promise<boolean> {
  const { appId } = demo;
  const now = Math.floor(Date.now() / TICK_MS) * TICK_MS;
  const from = Math.max(Date.parse(demo.simulatedTo), now - HISTORY_MS);
  if (from >= now) return false;
  const isBehind = now - from > BEHIND_MS;
  const to = Math.min(now, from + STRETCH_MS);
  const { app, campaigns } = await services.ingest.rules(appId);
  const outings = outingsDuring(
    { timeZone: app.timeZone, offer: campaigns.get(demo.offerCampaignId) },
    from,
    to,
  );
  const current =
    to === now ? observationsAt(outings, now, isBehind || (now / TICK_MS) % STANDING_TICKS === 0) : [];
  const sent = await send(services, appId, [...observationsBetween(outings, from, to), ...current], to);
  await storeReceipts(services.db, appId, sent.map(receiptFor));
  const simulatedTo = new Date(to).toISOString();
  await services.db
    .update(demos)
    .set({ simulatedTo })
    .where(and(eq(demos.appId, appId), lt(demos.simulatedTo, simulatedTo)));
  if (!demo.isReady && to === now) await openDemo(services, appId);
  return to < now;
}

/** Moves every running demo on. Several servers send the same fixes for the same times, and duplicates change nothing. */
export async function advanceDemos(services: Services): Promise<boolean> {
  const running = await services.db
    .select({ demo: demos })
    .from(demos)
    .innerJoin(apps, eq(apps.id, demos.appId))
    .where(and(eq(demos.paused, false), eq(apps.archived, false)));
  let hasMore = false;
  for (const { demo } of running) if (await advanceDemo(services, demo)) hasMore = true;
  return hasMore;
}
