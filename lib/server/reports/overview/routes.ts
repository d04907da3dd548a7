import { estimatePeople } from '../../../model/occupancy';
import { type Overview, overviewSchema } from '../../../model/overview';
import type { RuleSets } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { takeCensus } from '../../tracking/occupancy/census';
import { peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';
import { catchUp } from '../../tracking/storage/checkpoint';

const route = routeNeeding<{ db: Db; ruleSets: RuleSets }>();

const MOST_ZONES = 5;

const FACTS = `select
  exists (select from campaigns where app_id = $1 and status <> 'draft') as "hasPublished",
  (select count(distinct device_id)::int from presence where app_id = $1) as "devicesInside",
  exists (select from device_positions where app_id = $1) as "hasReported",
  exists (select from device_positions where app_id = $1 and arrived_at > now() - interval '24 hours') as "hasReportedLately"`;

export const overviewRoutes = [
  route(
    'GET /overview',
    { summary: 'Sum up the app as it is now', permission: 'read', reply: overviewSchema },
    async ({ appId }, { db, ruleSets }) => {
      const ruleSet = await ruleSets.current(appId);
      const { zones, campaigns } = ruleSet;
      await catchUp(db, appId);
      const [facts] = (await rowsOf(db, FACTS, [appId])) as [
        Pick<Overview, 'hasPublished' | 'devicesInside' | 'hasReported' | 'hasReportedLately'>,
      ];
      const census = await takeCensus(db, appId, { withEmptyZones: false });
      const occupied = [...census.zones].flatMap(([zoneId, { count, heard, counter }]) => {
        const zone = zones.get(zoneId);
        if (!zone?.enabled) return [];
        const people = counter?.people ?? estimatePeople(count, peoplePerDeviceOf(ruleSet, zone));
        if (count + people === 0) return [];
        const stale = (counter ?? heard)?.isStale ?? false;
        return {
          zoneId,
          name: zone.name,
          capacity: zone.capacity,
          count,
          people,
          hasCounter: Boolean(counter),
          stale,
        };
      });
      occupied.sort((a, b) => b.people - a.people || Number(a.zoneId) - Number(b.zoneId));
      const full = occupied.filter(({ people, capacity }) => capacity && people >= capacity);
      return {
        ...facts,
        enabledZones: [...zones.values()].filter(({ enabled }) => enabled).length,
        draftCampaigns: [...campaigns.values()].filter(({ status }) => status === 'draft').length,
        fullZones: full.length,
        busiestZones: occupied.slice(0, MOST_ZONES),
      };
    },
  ),
];
