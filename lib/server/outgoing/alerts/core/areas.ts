type AreaKind = 'floor' | 'venue' | 'app';

/** A floor, a venue or the whole app. */
export interface Area {
  name: string;
  zoneIds: string[];
  /** For each device inside, in how many of the zones. The app's is left empty. */
  devices: Map<string, number>;
}

interface Sited {
  id: string;
  venue?: { id: string; name: string };
  floor?: { level: number; name: string };
}

/** The floors and venues that zones belong to, and who is in each. */
export class Areas {
  private readonly byZone = new Map<string, Partial<Record<AreaKind, Area>>>();
  private readonly stirred = new Set<Area>();

  constructor(zones: Sited[]) {
    const areas = new Map<string, Area>();
    const join = (key: string, name: string, zoneId: string): Area => {
      const area = areas.get(key) ?? { name, zoneIds: [], devices: new Map<string, number>() };
      areas.set(key, area);
      area.zoneIds.push(zoneId);
      return area;
    };
    for (const { id, venue, floor } of zones) {
      const floorName = [venue?.name, floor?.name].filter(Boolean).join(', ');
      this.byZone.set(id, {
        app: join('app', '', id),
        venue: venue && join(venue.id, venue.name, id),
        floor: floor && join(`${venue?.id} ${floor.level}`, floorName, id),
      });
    }
  }

  of(zoneId: string, kind: AreaKind): Area | undefined {
    return this.byZone.get(zoneId)?.[kind];
  }

  /** The floor and venue of the zone, where it has them. */
  around(zoneId: string): Area[] {
    const { floor, venue } = this.byZone.get(zoneId) ?? {};
    return [floor, venue].filter((area) => area !== undefined);
  }

  move(zoneId: string, deviceId: string, change: 1 | -1): void {
    for (const area of this.around(zoneId)) {
      const zones = (area.devices.get(deviceId) ?? 0) + change;
      if (zones > 0) area.devices.set(deviceId, zones);
      else area.devices.delete(deviceId);
      this.stirred.add(area);
    }
  }

  /** Those that anyone has entered or left since the last call. */
  takeStirred(): Area[] {
    const areas = [...this.stirred];
    this.stirred.clear();
    return areas;
  }
}
