import { variantFor } from '../../../engine/campaigns/experiment';
import type { Campaign } from '../../../model/campaign';
import { OUTCOMES, type Outcome } from '../../../model/vocabulary';
import { rowsOf } from '../../platform/db/database';
import { RANK_BITS } from '../history/rows';
import { outcomeCode } from '../history/sources';
import type { ReportContext } from './report-context';

/** The outcomes from the hold-out check on. Leaving out the last two would thin one group and not the other. */
const ENROLLING: readonly Outcome[] = ['holdout', 'fired', 'too_late', 'server_declined'];

const ENROLS = Uint8Array.from(OUTCOMES, (outcome) => Number(ENROLLING.includes(outcome)));

/** By device number. With a million devices, an object for each would cost more than the scan. */
export interface Enrolment {
  /** When it qualified; Infinity for a device that is not a member. */
  times: Float64Array;
  /** Its decision then, for `outcomeCode` and `variantOf`. */
  amounts: Uint32Array;
}

/**
 * The devices that qualified for the first time ever in the period. Later triggers cannot be compared: a sending
 * uses up limits and a hold-out does not, so regulars would come back into the hold-out alone.
 */
export async function enrol(context: ReportContext, campaign: Campaign): Promise<Enrolment> {
  const { history, period } = context;
  const firstAt = new Float64Array(history.deviceCount).fill(Infinity);
  const [firstZone, firstAmount] = [new Uint32Array(firstAt.length), new Uint32Array(firstAt.length)];
  for await (const rows of history.scan(Number(campaign.id), { start: -Infinity, end: period.end }, [
    'amounts',
  ])) {
    const { start, keys, zones, devices, amounts } = rows;
    for (let row = 0; row < keys.length; row++) {
      if (!ENROLS[outcomeCode(amounts[row] as number)]) continue;
      const device = devices[row] as number;
      const time = start + ((keys[row] as number) >>> RANK_BITS);
      const earliest = firstAt[device] as number;
      if (time > earliest) continue;
      // Of two at one instant, the older zone's counts, so that the order of arrival does not matter.
      if (time === earliest && (zones[row] as number) >= (firstZone[device] as number)) continue;
      firstAt[device] = time;
      firstZone[device] = zones[row] as number;
      firstAmount[device] = amounts[row] as number;
    }
  }
  return { times: firstAt.map((time) => (time < period.start ? Infinity : time)), amounts: firstAmount };
}

/** A decision that did not fire names no wording, so this works out the one that each device would have had. */
export async function variantsOfUnsent(
  { db, appId }: ReportContext,
  campaign: Campaign,
  unsent: number[],
): Promise<Map<number, number | undefined>> {
  if (campaign.variants.length === 0 || unsent.length === 0) return new Map();
  const rows = await rowsOf<{ number: number; id: string }>(
    db,
    'select number, device_id as id from history_devices where app_id = $1 and number in (select unnest($2::int[]))',
    [appId, unsent],
  );
  return new Map(rows.map(({ number, id }) => [number, variantFor(campaign, id)]));
}
