import type { Facts, SubjectKind } from '../../../../model/alert-facts';
import type { EventReason, EventType } from '../../../../model/event';
import { estimatePeople } from '../../../../model/occupancy';
import { MINUTE_MS, SECOND_MS } from '../../../../model/time';
import { Areas } from './areas';

export interface WatchedZone {
  id: string;
  name: string;
  tags: string[];
  capacity: number | null;
  peoplePerDevice: number;
  /** False for a zone that is only Geolines. */
  hasOccupancy: boolean;
  venue?: { id: string; name: string };
  floor?: { level: number; name: string };
}

export interface SceneEvent {
  type: EventType;
  zoneId: string;
  deviceId: string;
  time: number;
  reason?: EventReason | null;
  /** Part of a replay of the past, so not someone arriving now. */
  isReplay?: boolean;
}

export function isArrival({ type, reason, isReplay }: SceneEvent): boolean {
  return (type === 'enter' || type === 'cross') && !reason && !isReplay;
}

/** A zone, or a device in one: something that rules are judged for. */
export interface Subject {
  /** When to judge it next. 0 is at once. */
  dueAt: number;
}

export interface Occupant extends Subject {
  deviceId: string;
  since: number;
}

/** What no event tells of a zone. The silences are as measured, and do not run on until they are measured again. */
export interface Measured {
  counted?: number;
  silentSeconds?: number;
  beaconName?: string;
  beaconSilentSeconds?: number;
}

export interface Place extends Subject {
  id: string;
  visits: Map<string, Occupant>;
  /** The times of recent entries, oldest first. */
  entries: number[];
  measured: Measured;
  /** How the zone stood with the rules about devices when its visits were last judged. */
  standing: string;
}

export const wholeSeconds = (ms: number): number => Math.max(0, Math.floor(ms / SECOND_MS));

/** Who is where: everything that facts are read from. */
export class Scene {
  zones = new Map<string, WatchedZone>();
  readonly places = new Map<string, Place>();
  areas = new Areas([]);
  private tags = new Map<string, string[]>();
  private appSilentSeconds: number | undefined;

  place(id: string): Place {
    let place = this.places.get(id);
    if (!place)
      this.places.set(
        id,
        (place = { id, dueAt: 0, visits: new Map(), entries: [], measured: {}, standing: '' }),
      );
    return place;
  }

  /** The enabled zones. */
  setZones(zones: WatchedZone[]): void {
    this.zones = new Map(zones.map((zone) => [zone.id, zone]));
    this.areas = new Areas(zones);
    for (const { id } of zones) this.place(id);
    for (const place of this.places.values()) {
      Object.assign(place, { dueAt: 0, standing: '' });
      for (const deviceId of place.visits.keys()) this.areas.move(place.id, deviceId, 1);
    }
  }

  /** The tags of every device that is present and has any. */
  setTags(tags: Map<string, string[]>): void {
    for (const place of this.places.values()) {
      for (const visit of place.visits.values())
        if (tags.get(visit.deviceId)?.join('\n') !== this.tags.get(visit.deviceId)?.join('\n'))
          visit.dueAt = 0;
    }
    this.tags = tags;
  }

  /** For a device that is about to enter. */
  noteTags(deviceId: string, tags: string[]): void {
    if (tags.length > 0) this.tags.set(deviceId, tags);
    else this.tags.delete(deviceId);
  }

  setMeasured(zones: Map<string, Measured>, appSilentSeconds: number | undefined): void {
    const isAppChanged = appSilentSeconds !== this.appSilentSeconds;
    this.appSilentSeconds = appSilentSeconds;
    for (const place of this.places.values()) {
      const measured = zones.get(place.id) ?? {};
      if (isAppChanged || JSON.stringify(measured) !== JSON.stringify(place.measured)) place.dueAt = 0;
      place.measured = measured;
    }
  }

  /** Someone has entered or crossed, so a silence that was measured before is over. */
  noteArrival(zoneId: string, time: number, now: number): void {
    const { entries, measured } = this.place(zoneId);
    entries.splice(entries.findLastIndex((other) => other <= time) + 1, 0, time);
    measured.silentSeconds &&= Math.min(measured.silentSeconds, wholeSeconds(now - time));
  }

  addVisit(zoneId: string, deviceId: string, since: number): void {
    const { visits } = this.place(zoneId);
    if (!visits.has(deviceId)) this.areas.move(zoneId, deviceId, 1);
    visits.set(deviceId, { deviceId, since, dueAt: 0 });
  }

  removeVisit(zoneId: string, deviceId: string): void {
    const { visits, measured } = this.place(zoneId);
    if (visits.delete(deviceId)) this.areas.move(zoneId, deviceId, -1);
    if (visits.size === 0) measured.silentSeconds = undefined;
  }

  /** A rule about a floor, a venue or the app is judged at the first of its zones alone. */
  standsFor(zoneId: string, about: SubjectKind): boolean {
    return about === 'device' || about === 'zone' || this.areas.of(zoneId, about)?.zoneIds[0] === zoneId;
  }

  /** Whether the zone's people are more than another word for its devices. */
  knowsPeople(zoneId: string): boolean {
    return this.place(zoneId).measured.counted !== undefined || this.zones.get(zoneId)?.peoplePerDevice !== 1;
  }

  /** Of the zone, or of the floor or venue that it stands for. The app has none. */
  nameOf(zoneId: string, about: SubjectKind): string {
    const named =
      about === 'device' || about === 'zone' ? this.zones.get(zoneId) : this.areas.of(zoneId, about);
    return named?.name ?? '';
  }

  zoneFacts(zone: WatchedZone, { visits, entries, measured }: Place, now: number): Facts {
    const fresh = entries.findIndex((time) => time > now - MINUTE_MS);
    entries.splice(0, fresh < 0 ? entries.length : fresh);
    const count = zone.hasOccupancy ? visits.size : undefined;
    const people =
      count === undefined ? undefined : (measured.counted ?? estimatePeople(count, zone.peoplePerDevice));
    return {
      zone_id: zone.id,
      zone_name: zone.name,
      zone_tags: zone.tags,
      zone_count: count,
      zone_people: people,
      zone_capacity: zone.capacity ?? undefined,
      occupancy_percent: zone.capacity && people !== undefined ? (100 * people) / zone.capacity : undefined,
      entries_last_minute: entries.length,
      seconds_since_last_report: measured.silentSeconds,
      seconds_since_beacon_heard: measured.beaconSilentSeconds,
      seconds_since_any_report: this.appSilentSeconds,
      beacon_name: measured.beaconName,
      floor: zone.floor?.level,
      floor_count: this.areas.of(zone.id, 'floor')?.devices.size,
      venue_name: zone.venue?.name,
      venue_count: this.areas.of(zone.id, 'venue')?.devices.size,
      device_id: undefined,
      device_tags: undefined,
      time_in_zone: undefined,
    };
  }

  visitFacts(zoneFacts: Facts, { deviceId, since }: Occupant, now: number): Facts {
    return {
      ...zoneFacts,
      device_id: deviceId,
      device_tags: this.tags.get(deviceId) ?? [],
      time_in_zone: wholeSeconds(now - since),
    };
  }
}
