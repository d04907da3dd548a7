import { pickedZones } from '../../../engine/zone-choice';
import type { Campaign } from '../../../model/campaign';
import type { LiftGroup, LiftReport } from '../../../model/insights';
import { HOUR_MS, SECOND_MS } from '../../../model/time';
import { Problem } from '../../platform/problem';
import type { Span } from '../history/calendar';
import { RANK_MASK, timeAt } from '../history/rows';
import { CROSS, ENTER, MOVEMENTS, outcomeOf, variantOf } from '../history/sources';
import { difference } from './difference';
import { enrol, variantsOfUnsent } from './enrolment';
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

export async function liftReport(context: ReportContext, campaign: Campaign): Promise<LiftReport> {
  const { period } = context;
  const { goal } = campaign;
  if (!goal) throw new Problem(409, 'This campaign has no `goal`; set one to measure its lift.');
  const { times, amounts } = await enrol(context, campaign);
  const hasConverted = new Uint8Array(times.length);
  const windowMs = goal.windowSeconds * SECOND_MS;
  const [from, to] = [period.start, Math.min(period.end + windowMs, Date.now() + HOUR_MS)];
  const note = (device: number, time: number): void => {
    const since = times[device] ?? Infinity;
    if (time > since && time <= since + windowMs) hasConverted[device] = 1;
  };
  if (goal.type === 'visit') {
    const zoneIds = pickedZones(goal, context.ruleSet.zones.values()).map(({ id }) => id);
    await eachVisit(context, zoneIds, { start: from, end: to }, note);
  } else for (const { device, time } of await readInAppEvents(context, goal, from, to)) note(device, time);

  function groupOf(devices: number[]): LiftGroup {
    const converted = devices.reduce((sum, device) => sum + (hasConverted[device] as number), 0);
    return {
      devices: devices.length,
      converted,
      rate: devices.length > 0 ? converted / devices.length : null,
    };
  }
  const [treated, holdout, unsent]: [number[], number[], number[]] = [[], [], []];
  const now = Date.now();
  let pendingDevices = 0;
  times.forEach((time, device) => {
    if (time === Infinity) return;
    const outcome = outcomeOf(amounts[device] as number);
    (outcome === 'holdout' ? holdout : treated).push(device);
    if (outcome !== 'holdout' && outcome !== 'fired') unsent.push(device);
    if (!hasConverted[device] && time + windowMs > now) pendingDevices++;
  });
  const wouldHave = await variantsOfUnsent(context, campaign, unsent);
  const variantAt = (device: number): number => wouldHave.get(device) ?? variantOf(amounts[device] as number);
  const [sent, heldOut] = [groupOf(treated), groupOf(holdout)];
  const names =
    campaign.variants.length > 0 ? ['Original', ...campaign.variants.map(({ name }) => name)] : [];
  const groups = names.map((name, index) => ({
    name,
    ...groupOf(treated.filter((device) => variantAt(device) === index)),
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
    pendingDevices,
    undeliveredDevices: unsent.length,
  };
}
