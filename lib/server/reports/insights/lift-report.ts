import { variantFor } from '../../../engine/campaigns/experiment';
import { pickedZones } from '../../../engine/zone-choice';
import type { Campaign } from '../../../model/campaign';
import type { LiftGroup, LiftReport } from '../../../model/insights';
import { HOUR_MS, SECOND_MS } from '../../../model/time';
import type { Outcome } from '../../../model/vocabulary';
import { rowsOf } from '../../platform/db/database';
import { Problem } from '../../platform/problem';
import { scan } from '../history/app-history';
import { decisionsOf, outcomeOf, variantOf } from '../history/sources';
import { difference } from './difference';
import { readInAppEvents } from './in-app-events';
import { qualifyingVisits } from './qualifying-visits';
import type { ReportContext } from './report-context';

/** The outcomes from the hold-out check on. Leaving out the last two would thin one group and not the other. */
const ENROLLING: readonly Outcome[] = ['holdout', 'fired', 'too_late', 'server_declined'];

interface Member {
  time: number;
  outcome: Outcome;
  variant: number;
  hasConverted: boolean;
}

/**
 * The devices that qualified for the first time ever in the period. Later triggers cannot be compared: a sending
 * uses up limits and a hold-out does not, so regulars would come back into the hold-out alone.
 */
async function enrol(context: ReportContext, campaign: Campaign): Promise<(Member | undefined)[]> {
  const { db, appId, history, period } = context;
  const [began] = await rowsOf<{ at: Date | null }>(
    db,
    'select min(quarter) as at from decision_counts where app_id = $1 and campaign_id = $2',
    [appId, campaign.id],
  );
  const from = Math.min(period.start, began?.at?.getTime() ?? Infinity);
  const days = await history.read(decisionsOf(campaign.id), from, period.end);
  const isEnrolled = new Uint8Array(history.devices.ids.length);
  const members = new Array<Member | undefined>(isEnrolled.length).fill(undefined);
  await scan(days, from, period.end, (day, first, end) => {
    for (let row = first; row < end; row++) {
      const device = day.devices[row] as number;
      if (isEnrolled[device]) continue;
      const [time, value] = [day.timeAt(row), day.values[row] as number];
      const outcome = outcomeOf(value);
      if (!ENROLLING.includes(outcome)) continue;
      isEnrolled[device] = 1;
      const variant =
        outcome === 'fired'
          ? variantOf(value)
          : (variantFor(campaign, history.devices.ids[device] as string) ?? 0);
      if (time >= period.start) members[device] = { time, outcome, variant, hasConverted: false };
    }
  });
  return members;
}

function groupOf(members: Member[]): LiftGroup {
  const converted = members.filter(({ hasConverted }) => hasConverted).length;
  return { devices: members.length, converted, rate: members.length > 0 ? converted / members.length : null };
}

export async function liftReport(context: ReportContext, campaign: Campaign): Promise<LiftReport> {
  const { period } = context;
  const { goal } = campaign;
  if (!goal) throw new Problem(409, 'This campaign has no `goal`; set one to measure its lift.');
  const byDevice = await enrol(context, campaign);
  const windowMs = goal.windowSeconds * SECOND_MS;
  const [from, to] = [period.start, Math.min(period.end + windowMs, Date.now() + HOUR_MS)];
  const note = (device: number, time: number): boolean => {
    const member = byDevice[device];
    if (member && time > member.time && time <= member.time + windowMs) member.hasConverted = true;
    return false;
  };
  if (goal.type === 'visit') {
    const zoneIds = pickedZones(goal, context.ruleSet.zones.values()).map(({ id }) => id);
    await qualifyingVisits(context, { zoneIds, from, to, minDwellMs: 0, matters: note });
  } else for (const { device, time } of await readInAppEvents(context, goal, from, to)) note(device, time);

  const members = byDevice.filter((member) => member !== undefined);
  const treated = members.filter(({ outcome }) => outcome !== 'holdout');
  const [sent, heldOut] = [groupOf(treated), groupOf(members.filter(({ outcome }) => outcome === 'holdout'))];
  const names =
    campaign.variants.length > 0 ? ['Original', ...campaign.variants.map(({ name }) => name)] : [];
  const groups = names.map((name, index) => ({
    name,
    ...groupOf(treated.filter(({ variant }) => variant === index)),
  }));
  return {
    period: period.described,
    sent,
    heldOut,
    lift: difference(sent, heldOut),
    variants: groups.map((group, index) => ({
      ...group,
      lift: difference(group, heldOut),
      againstOriginal: index > 0 ? difference(group, groups[0] as LiftGroup) : null,
    })),
    pendingDevices: members.filter(({ hasConverted, time }) => !hasConverted && time + windowMs > Date.now())
      .length,
    undeliveredDevices: treated.filter(({ outcome }) => outcome !== 'fired').length,
  };
}
