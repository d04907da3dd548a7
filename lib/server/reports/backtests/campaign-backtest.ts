import { advance } from '../../../engine/advance';
import { type CampaignRule, joinedSegmentOf } from '../../../engine/rule-items';
import type { Rules } from '../../../engine/rules';
import { type Run, startRun } from '../../../engine/run';
import { type Device, newDevice } from '../../../engine/state';
import { step } from '../../../engine/step';
import type { CampaignBacktest } from '../../../model/backtest';
import type { Observation } from '../../../model/observation';
import { DAY_MS, SECOND_MS } from '../../../model/time';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { Problem } from '../../platform/problem';
import { catchUp } from '../../tracking/storage/checkpoint';
import { gatherHistory } from '../../tracking/storage/history';
import { loadDevices } from '../../tracking/storage/load-devices';
import { readTracks } from '../../tracking/storage/read-tracks';
import { withCampaigns } from '../simulations/trial-rules';
import type { Pace } from './runner';

/** Tracks are unpacked a batch at a time with no pause, so batches are sized to hold about this many. */
const OBSERVATIONS_AT_ONCE = 10_000;
const MOST_DEVICES_AT_ONCE = 500;

interface Span {
  from: number;
  to: number;
}
type Stage = Span & { rules: Rules };

/**
 * The time just before the period, under the campaigns that really ran then. Replaying it gives each device the
 * open visits, dwell timers, re-trigger times and cooldown that it began the period with.
 */
async function leadIn(db: Db, { app, rules, campaigns }: RuleSet, to: number): Promise<Stage> {
  const ran = await rowsOf<{ id: string }>(
    db,
    `select id from unnest($2::bigint[]) id
     where exists (select from decision_counts where app_id = $1 and campaign_id = id and quarter < $3)`,
    [app.id, [...rules.campaigns.keys()], new Date(to)],
  );
  const ids = new Set(ran.map(({ id }) => id));
  const then = [...campaigns.values()].map((each): CampaignRule =>
    ids.has(each.id) ? each : { ...each, status: 'draft' },
  );
  let seconds = Math.max(app.presenceTimeoutSeconds, app.notificationCooldownSeconds);
  for (const zone of rules.zones.values()) seconds = Math.max(seconds, zone.retriggerSeconds);
  for (const { trigger } of then) seconds = Math.max(seconds, trigger.dwellSeconds ?? 0);
  return { from: Math.max(0, to - DAY_MS - seconds * SECOND_MS), to, rules: withCampaigns(rules, then) };
}

/** Counters and past visits come from what was really stored before the stage. */
async function recall(db: Db, appId: string, { rules, from }: Stage, devices: Device[]): Promise<void> {
  const ids = devices.map(({ profile }) => profile.deviceId);
  const histories = await gatherHistory(db, appId, rules.recall, ids, { now: from, before: from });
  for (const { memory, profile } of devices) memory.history = histories.get(profile.deviceId);
}

async function replay(
  { rules, from, to }: Stage,
  device: Device,
  track: Observation[],
  pace: Pace,
  done: number,
): Promise<Run> {
  const run = startRun(rules, null);
  for (const observation of track) {
    if (observation.time < from || observation.time >= to) continue;
    step(run, device, observation);
    if (pace.isDue()) await pace.pause(done);
  }
  advance(run, device, Math.min(to - 1, Math.max(Date.now(), device.newest)));
  return run;
}

/** Runs stored observations through the engine with the campaign active beside the app's others. It only reads. */
export async function backtestCampaign(
  db: Db,
  ruleSet: RuleSet,
  campaign: CampaignRule,
  { from, to, ignoreDates }: Span & { ignoreDates: boolean },
  pace: Pace,
): Promise<CampaignBacktest> {
  if (campaign.kind === 'page' || campaign.kind === 'attribution')
    throw new Problem(
      409,
      'Only notification and listening campaigns are triggered, so only they can be backtested.',
    );
  if (joinedSegmentOf(campaign))
    throw new Problem(
      409,
      'A backtest replays positions, so it cannot tell who would have joined a segment.',
    );
  const appId = ruleSet.app.id;
  const schedule = ignoreDates ? { hours: campaign.schedule.hours } : campaign.schedule;
  const all = new Map<string, CampaignRule>(ruleSet.campaigns).set(campaign.id, {
    ...campaign,
    schedule,
    status: 'active',
  });
  const trial = { from, to, rules: withCampaigns(ruleSet.rules, all.values()) };
  const before = await leadIn(db, ruleSet, from);
  await catchUp(db, appId);
  const seen = await rowsOf<{ id: string }>(
    db,
    'select device_id as id from device_positions where app_id = $1 and seen_at >= $2',
    [appId, new Date(before.from)],
  );
  const result: CampaignBacktest = {
    fired: 0,
    devices: 0,
    outcomes: {},
    observations: 0,
    firstObservationAt: null,
  };
  let firstAt = Infinity;
  for (let next = 0, size = 2; next < seen.length;) {
    const done = next / seen.length;
    const ids = seen.slice(next, (next += size)).map(({ id }) => id);
    const devices = (await loadDevices(db, appId, ids)).map(({ profile }) => newDevice(profile));
    const stored = await readTracks(
      db,
      appId,
      ids.map((deviceId) => ({ deviceId, from: before.from, to: to - 1 })),
    );
    // An observation that arrived out of order never reached the engine.
    const tracks = ids.map(
      (id) =>
        stored
          .get(id)
          ?.filter(({ isLate }) => !isLate)
          .map((each) => each.observation) ?? [],
    );
    await recall(db, appId, before, devices);
    for (const [index, device] of devices.entries())
      await replay(before, device, tracks[index] ?? [], pace, done);
    await recall(db, appId, trial, devices);
    for (const [index, device] of devices.entries()) {
      const track = tracks[index]?.filter(({ time }) => time >= from) ?? [];
      const { rulings } = await replay(trial, device, track, pace, done);
      const own = rulings.flatMap(({ verdicts }) =>
        verdicts.filter(({ campaignId }) => campaignId === campaign.id),
      );
      for (const { outcome } of own) result.outcomes[outcome] = (result.outcomes[outcome] ?? 0) + 1;
      if (own.some(({ outcome }) => outcome === 'fired')) result.devices++;
      result.observations += track.length;
      firstAt = Math.min(firstAt, track[0]?.time ?? Infinity);
    }
    const read = tracks.reduce((total, track) => total + track.length, 1);
    size = Math.min(MOST_DEVICES_AT_ONCE, size * 2, Math.ceil((size * OBSERVATIONS_AT_ONCE) / read));
    await pace.pause(done);
  }
  const firstObservationAt = firstAt < Infinity ? new Date(firstAt).toISOString() : null;
  return { ...result, fired: result.outcomes.fired ?? 0, firstObservationAt };
}
