import type { VenueFloor } from '@/lib/model/venue';

export function floorAt(level: number): VenueFloor {
  const name = level < 0 ? `Basement ${-level}` : `Floor ${level}`;
  return { level, name: level === 0 ? 'Ground floor' : name, plan: null };
}

/** Gives a GeoJSON plan to the floor at `index`, and to each other level that it names and that has no plan yet. */
export function withShapesPlan(
  floors: VenueFloor[],
  index: number,
  file: { id: string; levels: number[] },
): VenueFloor[] {
  const plan = { type: 'geojson', fileId: file.id } as const;
  const known = floors.map((floor, place) =>
    place === index || (!floor.plan && file.levels.includes(floor.level)) ? { ...floor, plan } : floor,
  );
  const added = file.levels.filter((level) => !floors.some((floor) => floor.level === level));
  return [...known, ...added.map((level) => ({ ...floorAt(level), plan }))];
}
