import { setImmediate } from 'node:timers/promises';
import { advance } from '../../../engine/advance';
import { contextualPage } from '../../../engine/campaigns/page';
import { decisionSentence } from '../../../engine/explain/decision-sentence';
import { inTimeOrder } from '../../../engine/order';
import type { CampaignRule } from '../../../engine/rule-items';
import { type Run, startRun } from '../../../engine/run';
import { type Device, newDevice } from '../../../engine/state';
import { step } from '../../../engine/step';
import type { Simulation, SimulationInput } from '../../../model/simulation';
import { UNSAVED_ID } from '../../../model/vocabulary';
import type { RuleSet } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import { invalid } from '../../platform/problem';
import { patchDevice } from '../../tracking/devices/patch-device';
import { readPositions } from '../../tracking/ingest/read-positions';
import { loadDevices } from '../../tracking/storage/load-devices';
import { withCampaigns } from './trial-rules';

/** Bounds the reply, whose size is positions × zones × campaigns at worst. */
const MOST_RESULTS = 50_000;

/** The longest that a simulation keeps ingest waiting between two positions. */
const SLICE_MS = 5;

function campaignsFor(ruleSet: RuleSet, { includeDrafts, campaign }: SimulationInput): CampaignRule[] {
  const all = new Map<string, CampaignRule>();
  for (const saved of ruleSet.campaigns.values()) {
    all.set(saved.id, includeDrafts && saved.status === 'draft' ? { ...saved, status: 'active' } : saved);
  }
  const id = campaign?.id ?? UNSAVED_ID;
  if (campaign) all.set(id, { ...campaign, id, status: 'active' });
  return [...all.values()];
}

async function freshDevices(
  db: Db,
  appId: string,
  ids: string[],
  input: SimulationInput,
): Promise<Map<string, Device>> {
  const patches = new Map(input.devices.map(({ deviceId, ...patch }) => [deviceId, patch]));
  const records = await loadDevices(db, appId, [...new Set(ids)]);
  return new Map(
    records.map((record) => {
      const { deviceId } = record.profile;
      return [deviceId, newDevice(patchDevice(record, patches.get(deviceId) ?? {}))];
    }),
  );
}

/** Call after each piece of work: it refuses a run that has grown too large, and lets other requests in. */
function pacer(run: Run): () => Promise<void> {
  let [sliceStart, rulings, decisions] = [performance.now(), 0, 0];
  return async () => {
    for (; rulings < run.rulings.length; rulings++) decisions += run.rulings[rulings]?.verdicts.length ?? 0;
    if (run.events.length + decisions + run.deliveries.length > MOST_RESULTS) {
      const most = MOST_RESULTS.toLocaleString('en');
      throw invalid(
        'positions',
        `These give more than ${most} events, decisions and actions; send fewer`,
        413,
      );
    }
    if (performance.now() - sliceStart < SLICE_MS) return;
    await setImmediate();
    sliceStart = performance.now();
  };
}

const byTime = (a: { time: number }, b: { time: number }): number => a.time - b.time;

function report(
  { rules, events, rulings, deliveries }: Run,
  locale?: string,
): Pick<Simulation, 'events' | 'decisions' | 'actions'> {
  const iso = (time: number): string => new Date(time).toISOString();
  return {
    events: events.toSorted(byTime).map(({ time, ...event }, index) => ({
      id: String(index + 1),
      ...event,
      zoneName: rules.zones.get(event.zoneId)?.name ?? '',
      directionName: event.direction && rules.zones.get(event.zoneId)?.directionNames?.[event.direction],
      timestamp: iso(time),
    })),
    decisions: rulings.toSorted(byTime).flatMap(({ time, verdicts, ...ruling }, index) => {
      const { name: zoneName = '', timeZone = 'UTC' } = rules.zones.get(ruling.zoneId) ?? {};
      const shared = { ...ruling, zoneName, timeZone, timestamp: iso(time) };
      return verdicts.map(({ actions, ...verdict }) => {
        const campaign = rules.campaigns.get(verdict.campaignId);
        const segmentName = rules.segments.get(campaign?.audience.segmentId ?? '')?.name;
        const sentence = decisionSentence({ ...verdict, time, timeZone, campaign, segmentName, locale });
        const id = `${index + 1}-${verdict.campaignId}`;
        return { id, ...verdict, ...shared, campaignName: campaign?.name ?? '', sentence };
      });
    }),
    actions: deliveries.toSorted(
      (a, b) => Number(a.timestamp > b.timestamp) - Number(a.timestamp < b.timestamp),
    ),
  };
}

/** Devices keep their tags and properties, and start with no presence, counters or history. */
export async function simulate(db: Db, ruleSet: RuleSet, input: SimulationInput): Promise<Simulation> {
  const { observations, rejected } = readPositions(input.positions, Date.now(), { allowFuture: true });
  const ids = observations.map(({ deviceId }) => deviceId);
  const devices = await freshDevices(db, ruleSet.app.id, ids, input);
  const isAsSaved = !input.includeDrafts && !input.campaign;
  const rules = isAsSaved ? ruleSet.rules : withCampaigns(ruleSet.rules, campaignsFor(ruleSet, input));
  const run = startRun(rules, null);
  const pace = pacer(run);
  for (const observation of inTimeOrder(observations)) {
    step(run, devices.get(observation.deviceId) as Device, observation);
    await pace();
  }
  const pages: Simulation['pages'] = [];
  for (const [deviceId, device] of devices) {
    const end = Math.max(device.newest, input.until ?? 0);
    advance(run, device, end);
    const page = contextualPage(rules, device, end);
    if (page) pages.push({ deviceId, ...page });
    await pace();
  }
  return { ...report(run, input.locale), pages, rejected };
}
