import { feature } from 'topojson-client';
import { FileError, checkFeatureCount } from '../file-error';
import { geoJsonFeatures, isRecord } from '../files/geojson';
import type { Feature } from '../sheet';
import type { Layer } from './layers';

type Topology = Parameters<typeof feature>[0];

function toFeatures(topology: Record<string, unknown>, object: unknown): Feature[] {
  try {
    const { arcs, coordinates } = object as Record<string, unknown>;
    // The library takes a missing coordinate for 0.
    if ([arcs, coordinates].flat(3).some((value) => value !== undefined && !Number.isFinite(value)))
      throw new TypeError('Not a number');
    const read = feature(topology as unknown as Topology, object as Topology['objects'][string]);
    return geoJsonFeatures({ ...read, crs: topology.crs });
  } catch {
    const properties = new Map(
      isRecord(object) && isRecord(object.properties) ? Object.entries(object.properties) : [],
    );
    return [{ properties, problem: 'The shape is damaged, or uses an arc that the file does not have' }];
  }
}

export function isTopology(root: unknown): root is Record<string, unknown> {
  return isRecord(root) && (root.type === 'Topology' || (isRecord(root.objects) && Array.isArray(root.arcs)));
}

function isPair(value: unknown): boolean {
  return Array.isArray(value) && Number.isFinite(value[0]) && Number.isFinite(value[1]);
}

/** Each point of an arc is a step from the last, so one that is not a number would move all that follow. */
function checkNumbers({ arcs = [], transform }: Record<string, unknown>): void {
  if (transform && !(isRecord(transform) && isPair(transform.scale) && isPair(transform.translate))) {
    throw new FileError(
      'The "transform" of the TopoJSON needs two numbers for its scale and two for its translation.',
    );
  }
  const bad = Array.isArray(arcs) ? arcs.findIndex((arc) => !Array.isArray(arc) || !arc.every(isPair)) : 0;
  if (bad >= 0)
    throw new FileError(`Arc ${bad} of the TopoJSON has a coordinate that is missing or is not a number.`);
}

/** Each of a topology's objects is a layer. */
export function readTopoJson(topology: Record<string, unknown>): Layer[] {
  if (!isRecord(topology.objects)) throw new FileError('The TopoJSON has no "objects".');
  checkNumbers(topology);
  return Object.entries(topology.objects).map(([name, object]) => {
    const members = isRecord(object) && Array.isArray(object.geometries) ? object.geometries : [object];
    checkFeatureCount(members.length, 'features');
    return { name, features: members.flatMap((member) => toFeatures(topology, member)) };
  });
}
