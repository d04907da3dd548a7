import { plural } from '@/lib/client/format';
import { useAllPages } from '@/lib/client/queries';
import { useZonesById } from '@/lib/client/zones';
import type { BroadcastFields } from '@/lib/model/broadcast';
import { describePlaces } from '../campaigns/describe-places';

export type Recipients = Pick<BroadcastFields, 'zoneIds' | 'audience'>;

/** Puts who a broadcast is for in words that follow "to": "everyone in Hall B". */
export function useDescribeRecipients(): (recipients: Recipients) => string {
  const zones = useZonesById();
  const segments = useAllPages('GET /segments').data;
  return ({ zoneIds, audience: { segmentId, tags, properties = [], history = [] } = {} }) => {
    const segment = segments?.find(({ id }) => id === segmentId);
    const names = zoneIds?.slice(0, 2).flatMap((id) => zones.get(id)?.name ?? []) ?? [];
    const tests = properties.length + history.length;
    const limits = [
      zoneIds && `in ${describePlaces(names, zoneIds.length)}`,
      segmentId && (segment ? `in the segment ${segment.name}` : 'in a segment'),
      tags && `tagged ${tags}`,
      tests > 0 && `passing ${plural(tests, 'test')}`,
    ].filter(Boolean);
    return limits.length > 0 ? `everyone ${limits.join(' and ')}` : 'all devices';
  };
}
