import { useMemo } from 'react';
import { useApp } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import { joinedSegmentOf } from '@/lib/engine/rule-items';
import { pickedZones } from '@/lib/engine/zone-choice';
import type { CampaignFields } from '@/lib/model/campaign';
import { commonDirectionName } from '@/lib/model/fence';
import type { Zone } from '@/lib/model/zone';
import type { ZoneChoice } from '@/lib/model/zone-choice';
import { type CampaignNames, describeSegment } from './describe-campaign';
import { describePlaces } from './describe-places';

/** The zones that a campaign covers, and the names of what it refers to. */
export function useCampaignFacts(campaign: CampaignFields): CampaignNames & { covered: Zone[] } {
  const { zoneIds, zoneTags, zoneProperties, audience } = campaign;
  const app = useApp();
  const zones = useZones().data;
  const segments = useAllPages('GET /segments').data;
  const joined = joinedSegmentOf(campaign);
  // By value, so that typing elsewhere does not redraw the map.
  const where = JSON.stringify(joined ? {} : { zoneIds, zoneTags, zoneProperties });
  const covered = useMemo(() => pickedZones(JSON.parse(where) as ZoneChoice, zones ?? []), [zones, where]);
  const [first] = covered;
  const names = zoneIds.slice(0, 2).flatMap((id) => covered.find((zone) => zone.id === id)?.name ?? []);
  return {
    covered,
    timeZone:
      first && covered.every((zone) => zone.timeZone === first.timeZone) ? first.timeZone : app.timeZone,
    places: joined ? describeSegment(segments, joined) : describePlaces(names, zoneIds.length, campaign),
    directionName: commonDirectionName(campaign.trigger.direction, covered),
    segmentName: segments?.find(({ id }) => id === audience.segmentId)?.name,
  };
}
