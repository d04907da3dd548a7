import { overviewSchema } from '../../../model/overview';
import type { RuleSets } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';

const route = routeNeeding<{ db: Db; ruleSets: RuleSets }>();

const MOST_ZONES = 5;

const DEVICES = `select
  (select count(distinct device_id)::int from presence where app_id = $1) as "devicesInside",
  exists (select from device_positions where app_id = $1) as "hasReported",
  exists (select from device_positions where app_id = $1 and arrived_at > now() - interval '24 hours') as "hasReportedLately"`;

export const overviewRoutes = [
  route(
    'GET /overview',
    { summary: 'Sum up the app as it is now', permission: 'read', reply: overviewSchema },
    async ({ appId }, { db, ruleSets }) => {
      const { zones, campaigns } = await ruleSets.current(appId);
      const [devices] = (await rowsOf(db, DEVICES, [appId])) as [
        { devicesInside: number; hasReported: boolean; hasReportedLately: boolean },
      ];
      const counts = await rowsOf<{ zoneId: string; count: number }>(
        db,
        'select zone_id as "zoneId", count(*)::int from presence where app_id = $1 group by 1 order by 2 desc, 1',
        [appId],
      );
      const occupied = counts.flatMap((item) => {
        const zone = zones.get(item.zoneId);
        return zone ? { ...item, name: zone.name, capacity: zone.capacity } : [];
      });
      const full = occupied.filter(({ count, capacity }) => capacity && count >= capacity);
      return {
        ...devices,
        enabledZones: [...zones.values()].filter(({ enabled }) => enabled).length,
        draftCampaigns: [...campaigns.values()].filter(({ status }) => status === 'draft').length,
        fullZones: full.length,
        busiestZones: occupied.slice(0, MOST_ZONES),
      };
    },
  ),
];
