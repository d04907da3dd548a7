import { checkFeatureCount, quoted } from '../file-error';
import type { Feature } from '../sheet';

export interface Layer {
  name: string;
  features: Feature[];
}

const LAYERS_NAMED = 10;

/** All layers as one list. Where there are several, a `layer` column says which each feature is from. */
export function mergeLayers(all: Layer[], warnings: string[]): Feature[] {
  const layers = all.filter(({ features }) => features.length > 0);
  checkFeatureCount(
    layers.reduce((sum, { features }) => sum + features.length, 0),
    'features',
  );
  if (layers.length < 2) return layers[0]?.features ?? [];
  const names = layers.slice(0, LAYERS_NAMED).map(({ name }) => quoted(name));
  const more = layers.length > LAYERS_NAMED ? ' and more' : '';
  warnings.push(`The file has ${layers.length} layers, and all were read: ${names.join(', ')}${more}.`);
  // One layer's NAME is another's Name.
  const spellings = new Map<string, string>();
  const spell = (column: string): string => {
    if (!spellings.has(column.toLowerCase())) spellings.set(column.toLowerCase(), column);
    return spellings.get(column.toLowerCase()) ?? column;
  };
  return layers.flatMap(({ name, features }) =>
    features.map((feature) => {
      const entries: [string, unknown][] = [['layer', name], ...feature.properties];
      return { ...feature, properties: new Map(entries.map(([column, value]) => [spell(column), value])) };
    }),
  );
}
