import { pickedZones } from '../../../engine/zone-choice';
import type { Campaign } from '../../../model/campaign';
import type { LiftGroup, LiftReport } from '../../../model/insights';
import { HOUR_MS, SECOND_MS } from '../../../model/time';
import { Problem } from '../../platform/problem';
import type { Span } from '../history/calendar';
import { RANK_MASK, timeAt } from '../history/rows';
import { CROSS, ENTER, MOVEMENTS } from '../history/sources';
import { difference } from './difference';
import { type Member, enrol, giveVariants } from './enrolment';
import { readInAppEvents } from './in-app-events';
import type { ReportContext } from './report-context';

async function eachVisit(
  { history }: ReportContext,
  zoneIds: string[],
  span: Span,
  onVisit: (device: number, time: number) => void,
): Promise<void> {
  const mask = history.zoneMask(zoneIds);
  for await (const rows of history.scan(MOVEMENTS, span, [])) {
    const { keys, zones, devices } = rows;
    for (let row = 0; row < keys.length; row++) {
      if (!mask[zones[row] as number]) continue;
      const rank = (keys[row] as number) & RANK_MASK;
      if (rank === ENTER || rank === CROSS) onVisit(devices[row] as number, timeAt(rows, row));
    }
  }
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
  const note = (device: number, time: number): void => {
    const member = byDevice[device];
    if (member && time > member.time && time <= member.time + windowMs) member.hasConverted = true;
  };
  if (goal.type === 'visit') {
    const zoneIds = pickedZones(goal, context.ruleSet.zones.values()).map(({ id }) => id);
    await eachVisit(context, zoneIds, { start: from, end: to }, note);
  } else for (const { device, time } of await readInAppEvents(context, goal, from, to)) note(device, time);

  const members = byDevice.filter((member) => member !== undefined);
  const treated = members.filter(({ outcome }) => outcome !== 'holdout');
  const unsent = treated.filter(({ outcome }) => outcome !== 'fired');
  await giveVariants(context, campaign, unsent);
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
    undeliveredDevices: unsent.length,
  };
}
