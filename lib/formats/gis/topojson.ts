import { feature } from 'topojson-client';
import { FileError, checkFeatureCount } from '../file-error';
import { geoJsonFeatures, isRecord } from '../files/geojson';
import type { Feature } from '../sheet';
import type { Layer } from './layers';

type Topology = Parameters<typeof feature>[0];

function toFeatures(topology: Record<string, unknown>, object: unknown): Feature[] {
  try {
    const read = feature(topology as unknown as Topology, object as Topology['objects'][string]);
    return geoJsonFeatures({ ...read, crs: topology.crs });
  } catch {
    const properties = new Map(isRecord(object) && isRecord(object.properties) ? Object.entries(object.properties) : []);
    return [{ properties, problem: 'The shape is damaged, or uses an arc that the file does not have' }];
  }
}

/** Each of a topology's objects is a layer. */
export function readTopoJson(topology: Record<string, unknown>): Layer[] {
  if (!isRecord(topology.objects)) throw new FileError('The TopoJSON has no "objects".');
  return Object.entries(topology.objects).map(([name, object]) => {
    const members = isRecord(object) && Array.isArray(object.geometries) ? object.geometries : [object];
    checkFeatureCount(members.length, 'features');
    return { name, features: members.flatMap((member) => toFeatures(topology, member)) };
  });
}
