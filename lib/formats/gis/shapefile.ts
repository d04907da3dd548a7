import type { Geometry } from 'geojson';
import { openShp } from 'shapefile';
import { FileError, checkFeatureCount, quoted } from '../file-error';
import { decodeText } from '../files/decode';
import { extractZip } from '../files/zip';
import type { Feature } from '../sheet';
import { readDbf } from './dbf';
import type { Layer } from './layers';
import { ringsToGeometry } from './rings';

const HEADER_BYTES = 100;
const MULTIPATCH = 31;

/** Whether the file is as long as its header says. */
function isWhole(view: DataView): boolean {
  if (view.byteLength < HEADER_BYTES || view.getInt32(0) !== 9994) return false;
  return view.getInt32(24) * 2 <= view.byteLength;
}

async function readShapes(bytes: Uint8Array, name: string): Promise<(Geometry | null)[]> {
  const damaged = new FileError(`The Shapefile ${quoted(name)} is damaged or cut short; export it again.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!isWhole(view)) throw damaged;
  if (view.getInt32(32, true) === MULTIPATCH) {
    throw new FileError(
      `The Shapefile ${quoted(name)} holds 3D surfaces. Export their footprints as polygons.`,
    );
  }
  const shapes: (Geometry | null)[] = [];
  try {
    const source = await openShp(bytes);
    for (let next = await source.read(); !next.done; next = await source.read()) {
      checkFeatureCount(shapes.push(next.value), 'features');
    }
  } catch (error) {
    throw error instanceof FileError ? error : damaged;
  }
  return shapes;
}

function renested(shape: Geometry | null): unknown {
  if (shape?.type === 'MultiPolygon') return ringsToGeometry(shape.coordinates.flat());
  return shape?.type === 'Polygon' ? ringsToGeometry(shape.coordinates) : shape;
}

/** Each .shp in the archive is a layer, with the .dbf, .prj and .cpg of the same name beside it. */
export async function readShapefiles(
  archive: Uint8Array,
  names: string[],
  chosen: string | undefined,
  warnings: string[],
): Promise<Layer[]> {
  const parts = extractZip(
    archive,
    names.filter((name) => /\.(shp|dbf|prj|cpg)$/i.test(name)),
  );
  const byLowerName = new Map([...parts].map(([name, bytes]) => [name.toLowerCase(), bytes]));
  const layers: Layer[] = [];
  let total = 0;
  for (const [path, bytes] of parts) {
    if (!/\.shp$/i.test(path)) continue;
    const base = path.slice(0, -'.shp'.length);
    const name = base.split(/[\\/]/).at(-1) ?? base;
    const part = (ending: string): Uint8Array | undefined =>
      byLowerName.get(`${base.toLowerCase()}.${ending}`);
    const textOf = (content?: Uint8Array): string | undefined =>
      content?.some((byte) => byte > 0x20) ? decodeText(content).text.trim() : undefined;
    const shapes = await readShapes(bytes, name);
    checkFeatureCount((total += shapes.length), 'features');
    const table = part('dbf');
    const rows = table && readDbf(table, { chosen, declared: textOf(part('cpg')) }, warnings);
    if (!rows)
      warnings.push(
        `The Shapefile ${quoted(name)} has no .dbf file, so its shapes have no names or other columns.`,
      );
    else if (rows.length !== shapes.length) {
      throw new FileError(
        `The Shapefile ${quoted(name)} has ${shapes.length} shapes but ${rows.length} rows in its .dbf file; export it again.`,
      );
    }
    // ArcGIS writes a system of heights after the one that matters here.
    const system = textOf(part('prj'))?.replace(/^((?:PROJ|GEOG)CS.*\]),\s*VERTCS\[.*/s, '$1');
    const features = shapes.flatMap((shape, index): Feature[] => {
      const properties = rows ? rows[index] : new Map<string, string>();
      return properties ? [{ properties, geometry: renested(shape), system }] : [];
    });
    layers.push({ name, features });
  }
  if (layers.length > 0) return layers;
  throw new FileError('The Shapefile has no .shp file, which holds its shapes. Zip all its parts together.');
}
