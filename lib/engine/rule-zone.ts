import type { Bounds } from '../geo/path';
import { type Shape, toShape } from '../geo/shape';
import { NO_ZONE } from '../model/vocabulary';
import type { Zone } from '../model/zone';
import { hash } from './hash';

export type ZoneRule = Pick<
  Zone,
  | 'id'
  | 'name'
  | 'fences'
  | 'beaconIds'
  | 'entryBands'
  | 'externalId'
  | 'tags'
  | 'floor'
  | 'timeZone'
  | 'retriggerSeconds'
  | 'checkOut'
  | 'passThrough'
  | 'hours'
  | 'enabled'
> &
  Partial<Pick<Zone, 'properties' | 'directionNames'>>;

/** One fence of a zone. */
export interface Part {
  zone: RuleZone;
  index: number;
  shape: Shape;
  bounds: Bounds;
}

export interface RuleZone extends Omit<ZoneRule, 'fences'> {
  parts: Part[];
  /** Differs between two versions of a zone when the edit could change who is inside. */
  footprint: number;
}

/** The costly half of compiling rules, apart so that a caller can keep the zones that an edit left alone. */
export function compileZone<Source extends ZoneRule>(source: Source): RuleZone & Omit<Source, 'fences'> {
  const { fences, ...fields } = source;
  const footprint = hash(JSON.stringify([fences, source.floor, source.enabled, source.beaconIds]));
  // A literal that begins with a spread gets a hidden class of its own, and V8 then finds each zone's fields the slow way.
  const zone = { parts: [] as Part[], footprint, ...fields };
  zone.parts = fences.map(toShape).map((shape, index) => ({ zone, index, shape, bounds: shape.bounds }));
  return zone;
}

/** Where a trigger that has no zone happens: in the app's time zone, with no hours and no MRT. */
export function nowhere({ timeZone }: { timeZone: string }): RuleZone {
  return {
    ...{ id: NO_ZONE, name: '', externalId: null, tags: [], floor: null, timeZone, hours: [], enabled: true },
    ...{ parts: [], beaconIds: [], entryBands: { from: 'immediate', to: 'high_far' }, footprint: 0 },
    ...{ retriggerSeconds: 0, checkOut: false, passThrough: false },
  };
}
