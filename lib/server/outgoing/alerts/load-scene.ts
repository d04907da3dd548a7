import { SECOND_MS } from '../../../model/time';
import type { RuleSet } from '../../catalog/rule-sets';
import { type Db, rowsOf } from '../../platform/db/database';
import { epochMs } from '../../schema/fragments';
import { presenceAfter } from '../../tracking/membership/member-sql';
import { hasOccupancy, peoplePerDeviceOf } from '../../tracking/occupancy/zone-facts';
import { catchUp } from '../../tracking/storage/checkpoint';
import { Scene, type SceneEvent, type WatchedZone } from './core/scene';

export function watchedZones(ruleSet: RuleSet): WatchedZone[] {
  return [...ruleSet.zones.values()]
    .filter(({ enabled }) => enabled)
    .map((zone) => {
      const { id, name, tags, capacity, floor: level } = zone;
      const venue = ruleSet.venues.get(zone.venueId ?? '');
      const floorName = venue?.floors.find((floor) => floor.level === level)?.name ?? `Floor ${level}`;
      return {
        ...{ id, name, tags, capacity, venue },
        floor: level === null ? undefined : { level, name: floorName },
        peoplePerDevice: peoplePerDeviceOf(ruleSet, zone),
        hasOccupancy: hasOccupancy(zone),
      };
    });
}

export async function loadTags(db: Db, appId: string): Promise<Map<string, string[]>> {
  const rows = await rowsOf<{ device_id: string; tags: string[] }>(
    db,
    `select device_id, tags from devices
     where app_id = $1 and tags <> '{}' and device_id in (select device_id from presence where app_id = $1)`,
    [appId],
  );
  return new Map(rows.map((row) => [row.device_id, row.tags]));
}

/**
 * The scene just after the event with the id `asOf`, or now. It is one statement, and so one moment: the open visits,
 * with any later entries and exits undone. A device that is replaying the past has its visit moved to when it arrived.
 */
export async function loadScene(db: Db, ruleSet: RuleSet, asOf = Number.MAX_SAFE_INTEGER): Promise<Scene> {
  await catchUp(db, ruleSet.app.id);
  const [loaded] = await rowsOf<{
    visits: [string, string, number][] | null;
    entries: [string, number][] | null;
  }>(
    db,
    `select
       (select json_agg(json_build_array(zone_id::text, device_id, ${epochMs('since')} + case
          when arrived_at - seen_at > $3 * interval '1 s' then ${epochMs('arrived_at - seen_at')} else 0 end))
        from ${presenceAfter('app_id = $1', '$2')} left join (select * from device_positions where app_id = $1) seen using (device_id)) as visits,
       (select json_agg(json_build_array(zone_id::text, ${epochMs('at')}) order by at) from events
        where app_id = $1 and id <= $2 and at > now() - interval '1 minute' and type in ('enter', 'cross') and reason is null) as entries`,
    [ruleSet.app.id, asOf, ruleSet.app.presenceTimeoutSeconds],
  );
  const scene = new Scene();
  scene.setZones(watchedZones(ruleSet));
  for (const visit of loaded?.visits ?? []) scene.addVisit(...visit);
  for (const [zoneId, time] of loaded?.entries ?? []) scene.noteArrival(zoneId, time, time);
  return scene;
}

export interface StoredEvent extends SceneEvent {
  id: number;
  /** The same for all the events of one commit. */
  receivedAt: number;
  tags: string[] | null;
}

export function eventsAfter(
  db: Db,
  appId: string,
  id: number,
  limit: number,
  withTags: boolean,
): Promise<StoredEvent[]> {
  const tags = `(select tags from devices where app_id = $1 and device_id = events.device_id and type = 'enter')`;
  return rowsOf<StoredEvent>(
    db,
    `select id::float8, type, zone_id as "zoneId", device_id as "deviceId", ${epochMs('at')} as time,
       date_part('epoch', received_at) * 1000 as "receivedAt", reason,
       ${withTags ? tags : 'null'} as tags
     from events where app_id = $1 and id > $2 order by events.id limit $3`,
    [appId, id, limit],
  );
}

/** Splits events into those that happened together: in one commit and at one time. */
export function toMoments(events: StoredEvent[], { app }: RuleSet): SceneEvent[][] {
  const commits: StoredEvent[][] = [];
  for (const [index, event] of events.entries()) {
    if (event.receivedAt !== events[index - 1]?.receivedAt) commits.push([]);
    commits.at(-1)?.push(event);
  }
  return commits.flatMap((commit) => {
    const moments = new Map<number, SceneEvent[]>();
    for (const event of commit.sort((a, b) => a.time - b.time)) {
      // A replay of last year is no rush at the door, and has not kept anyone inside for a year.
      const isReplay = event.receivedAt - event.time > app.presenceTimeoutSeconds * SECOND_MS;
      const seen = isReplay ? { ...event, time: event.receivedAt, isReplay } : event;
      if (!moments.get(event.time)?.push(seen)) moments.set(event.time, [seen]);
    }
    return [...moments.values()];
  });
}
