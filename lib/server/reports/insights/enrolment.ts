import { variantFor } from '../../../engine/campaigns/experiment';
import type { Campaign } from '../../../model/campaign';
import { OUTCOMES, type Outcome } from '../../../model/vocabulary';
import { rowsOf } from '../../platform/db/database';
import { RANK_BITS } from '../history/rows';
import { outcomeCode, outcomeOf, variantOf } from '../history/sources';
import type { ReportContext } from './report-context';

/** The outcomes from the hold-out check on. Leaving out the last two would thin one group and not the other. */
const ENROLLING: readonly Outcome[] = ['holdout', 'fired', 'too_late', 'server_declined'];

const ENROLS = Uint8Array.from(OUTCOMES, (outcome) => Number(ENROLLING.includes(outcome)));

export interface Member {
  device: number;
  time: number;
  outcome: Outcome;
  variant: number;
  hasConverted: boolean;
}

/**
 * The devices that qualified for the first time ever in the period. Later triggers cannot be compared: a sending
 * uses up limits and a hold-out does not, so regulars would come back into the hold-out alone.
 */
export async function enrol(context: ReportContext, campaign: Campaign): Promise<(Member | undefined)[]> {
  const { history, period } = context;
  const firstAt = new Float64Array(history.deviceCount).fill(Infinity);
  const [firstZone, firstAmount] = [new Uint32Array(firstAt.length), new Uint32Array(firstAt.length)];
  for await (const rows of history.scan(Number(campaign.id), { start: -Infinity, end: period.end }, [
    'amounts',
  ])) {
    const { start, keys, zones, devices, amounts } = rows;
    for (let row = 0; row < keys.length; row++) {
      const device = devices[row] as number;
      const time = start + ((keys[row] as number) >>> RANK_BITS);
      const earliest = firstAt[device] as number;
      if (time > earliest || !ENROLS[outcomeCode(amounts[row] as number)]) continue;
      // Of two at one instant, the older zone's counts, so that the order of arrival does not matter.
      if (time === earliest && (zones[row] as number) >= (firstZone[device] as number)) continue;
      firstAt[device] = time;
      firstZone[device] = zones[row] as number;
      firstAmount[device] = amounts[row] as number;
    }
  }
  return Array.from(firstAt, (time, device) => {
    if (time < period.start || time === Infinity) return undefined;
    const amount = firstAmount[device] as number;
    return { device, time, outcome: outcomeOf(amount), variant: variantOf(amount), hasConverted: false };
  });
}

/** A decision that did not fire names no wording, so this works out the one that the device would have had. */
export async function giveVariants(
  { db, appId }: ReportContext,
  campaign: Campaign,
  unsent: Member[],
): Promise<void> {
  if (campaign.variants.length === 0 || unsent.length === 0) return;
  const rows = await rowsOf<{ number: number; id: string }>(
    db,
    'select number, device_id as id from history_devices where app_id = $1 and number in (select unnest($2::int[]))',
    [appId, unsent.map(({ device }) => device)],
  );
  const variants = new Map(rows.map(({ number, id }) => [number, variantFor(campaign, id)]));
  for (const member of unsent) member.variant = variants.get(member.device) ?? 0;
}
