import { DECIMAL_MARK } from '@/lib/client/locale';
import { peoplePerDeviceSchema } from '@/lib/model/common';

export const formatFactor = (factor: number): string => String(factor).replace('.', DECIMAL_MARK);

/** With fewer, chance alone moves the answer by a fifth or more. */
const ENOUGH_DEVICES = 25;

/** The people per device that a head count gives, or why it gives none. */
export function factorFrom(
  heads: number,
  { count, stale }: { count: number; stale: boolean },
): { factor: number; isRough: boolean } | string {
  if (stale)
    return 'Its devices have not been heard lately, so their count cannot be trusted. Try again when they are.';
  if (count === 0) return 'No device is inside now, so there is nothing to compare a head count with.';
  const { data: factor } = peoplePerDeviceSchema.safeParse(Math.round((100 * heads) / count) / 100);
  if (!factor) return 'That head count is too far from the number of devices. Check it.';
  return { factor, isRough: count < ENOUGH_DEVICES };
}
