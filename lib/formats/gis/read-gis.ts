import { FileError, quoted } from '../file-error';
import { geoJsonFeatures, isRecord } from '../files/geojson';
import type { SheetOptions } from '../read-sheet';
import { type Feature, type Sheet, featureSheet } from '../sheet';
import { isTimeline } from '../tracks/timeline';
import { readEsriJson } from './esri-json';
import { mergeLayers } from './layers';
import { checkUndeclared, reproject } from './reproject';
import { isTopology, readTopoJson } from './topojson';

async function toSheet(format: Sheet['format'], features: Feature[], warnings: string[]): Promise<Sheet> {
  const converted = await reproject(features, warnings);
  return featureSheet(format, converted, [...new Set(warnings)]);
}

function isPartial(root: unknown): boolean {
  return (
    isRecord(root) &&
    [root, root.properties].some((part) => isRecord(part) && part.exceededTransferLimit === true)
  );
}

function readJson(root: unknown): Promise<Sheet> {
  if (isTimeline(root)) {
    throw new FileError(
      'This is a Google Timeline, which holds positions and not places. Send it with hereabouts replay.',
    );
  }
  const warnings = isPartial(root)
    ? [
        'The server that made this file stopped at its limit, so the file holds only some of the layer’s features.',
      ]
    : [];
  if (isTopology(root)) {
    return toSheet('topojson', mergeLayers(readTopoJson(root), warnings), warnings);
  }
  const layers = readEsriJson(root);
  if (!layers) return toSheet('geojson', geoJsonFeatures(root), warnings);
  const features = mergeLayers(layers, warnings);
  checkUndeclared(features, 'The file has no spatial reference', warnings);
  return toSheet('esrijson', features, warnings);
}

async function readShapefileZip(bytes: Uint8Array, names: string[], encoding?: string): Promise<Sheet> {
  const warnings: string[] = [];
  const layers = await (await import('./shapefile')).readShapefiles(bytes, names, encoding, warnings);
  for (const { name, features } of layers) {
    checkUndeclared(features, `The Shapefile ${quoted(name)} has no .prj file`, warnings);
  }
  return toSheet('shapefile', mergeLayers(layers, warnings), warnings);
}

/** What GIS teams hand out: Shapefiles, TopoJSON, Esri JSON and projected GeoJSON. Not for the browser. */
export const GIS_READERS: Pick<SheetOptions, 'readJson' | 'readZip'> = {
  readJson,
  readZip: (bytes, names, encoding) =>
    names.some((name) => /\.(shp|shx|dbf)$/i.test(name))
      ? readShapefileZip(bytes, names, encoding)
      : undefined,
};
