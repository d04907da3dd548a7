import { FileError, checkFeatureCount, quoted } from '../file-error';
import { isRecord } from '../files/geojson';
import type { Feature } from '../sheet';
import type { Layer } from './layers';
import { ringsToGeometry } from './rings';

type Json = Record<string, unknown>;

function isShape(value: unknown): value is Json {
  if (!isRecord(value) || 'type' in value) return false;
  const lists = [value.rings, value.paths, value.curveRings, value.curvePaths];
  return lists.some(Array.isArray) || 'spatialReference' in value;
}

function isFeature(value: unknown): boolean {
  return (
    isRecord(value) &&
    value.type !== 'Feature' &&
    (isRecord(value.attributes) || isShape(value.geometry)) &&
    'geometry' in value
  );
}

function isFeatureSet(value: unknown): value is Json & { features: unknown[] } {
  if (!isRecord(value) || !Array.isArray(value.features)) return false;
  const [first] = value.features;
  return isFeature(first) || !('type' in value || (isRecord(first) && 'type' in first));
}

function systemOf(object: unknown): string | undefined {
  const reference = isRecord(object) ? object.spatialReference : null;
  const system =
    isRecord(reference) && (reference.latestWkid ?? reference.wkid ?? reference.wkt ?? reference.wkt2);
  return system && typeof system !== 'object' ? String(system) : undefined;
}

function toGeometry({ rings, paths, points, x, y, xmin, ymin, xmax, ymax }: Json): unknown {
  if (rings) return ringsToGeometry(rings);
  if (paths) return { type: 'MultiLineString', coordinates: paths };
  if (points) return { type: 'MultiPoint', coordinates: points };
  if (x != null && x !== 'NaN') return { type: 'Point', coordinates: [x, y] };
  if (xmin == null) return null;
  return ringsToGeometry([
    [
      [xmin, ymin],
      [xmax, ymin],
      [xmax, ymax],
      [xmin, ymax],
    ],
  ]);
}

function toFeature(item: unknown, set: Json): Feature {
  if (!isRecord(item)) return { properties: new Map(), problem: 'This is not an Esri feature' };
  const shape = isRecord(item.geometry) ? item.geometry : {};
  return {
    properties: new Map(Object.entries(isRecord(item.attributes) ? item.attributes : {})),
    geometry: toGeometry(shape),
    system: systemOf(shape) ?? systemOf(set),
    problem:
      (shape.curveRings ?? shape.curvePaths)
        ? 'The shape has true curves; export it with the curves turned into straight segments'
        : undefined,
  };
}

function toLayer(set: Json & { features: unknown[] }, name = ''): Layer {
  checkFeatureCount(set.features.length, 'features');
  if (set.transform) {
    throw new FileError(
      'The coordinates are rounded to the pixels of a screen. Query the layer again without quantization.',
    );
  }
  return { name, features: set.features.map((item) => toFeature(item, set)) };
}

/** A feature set, a collection of them, features or a bare geometry. Undefined for JSON that is not Esri's. */
export function readEsriJson(root: unknown): Layer[] | undefined {
  if (Array.isArray(root)) return isFeature(root[0]) ? [toLayer({ features: root })] : undefined;
  if (!isRecord(root)) return undefined;
  if (isFeatureSet(root)) return [toLayer(root)];
  if (typeof root.type === 'string' && /^(Feature|Multi|Geometry|Point|Line|Polygon)\w*$/i.test(root.type))
    return undefined;
  if (isRecord(root.error) && typeof root.error.message === 'string') {
    throw new FileError(
      `The file is a server's error message, ${quoted(root.error.message)}. Download it again.`,
    );
  }
  const { layers } = isRecord(root.featureCollection) ? root.featureCollection : root;
  if (Array.isArray(layers)) {
    return layers.filter(isRecord).flatMap((layer, index) => {
      const set = layer.featureSet ?? layer;
      const definition = isRecord(layer.layerDefinition) ? layer.layerDefinition : layer;
      const name = typeof definition.name === 'string' ? definition.name : `Layer ${index + 1}`;
      const spatialReference = definition.spatialReference ?? root.spatialReference;
      return isFeatureSet(set) ? toLayer({ spatialReference, ...set }, name) : [];
    });
  }
  if (isFeature(root)) return [toLayer({ ...root, features: [root] })];
  return isShape(root) ? [toLayer({ features: [{ geometry: root }] })] : undefined;
}
