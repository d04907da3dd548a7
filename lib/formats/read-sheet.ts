import { FileError } from './file-error';
import { parseCsv } from './files/csv';
import { decodeText } from './files/decode';
import { readGeoJson } from './files/geojson';
import { readGpxPlaces } from './files/gpx';
import { readKml } from './files/kml';
import { TableBuilder, type TableOptions } from './files/table';
import { countTags } from './files/xml';
import { extractZip, isZip, listZip } from './files/zip';
import { type Feature, type Sheet, featureSheet } from './sheet';

export interface SheetOptions extends TableOptions {
  encoding?: string;
  /** What to take from a GPX file; its places unless given. */
  readGpx?: (text: string) => Feature[];
}

const OLD_OFFICE_MARK = [0xd0, 0xcf, 0x11, 0xe0];

async function readArchive(bytes: Uint8Array, options: SheetOptions): Promise<Sheet> {
  const names = listZip(bytes);
  if (names.includes('xl/workbook.xml')) return (await import('./files/xlsx')).readXlsx(bytes, options);
  const documents = names.filter((name) => /\.kml$/i.test(name));
  if (documents.length === 0) {
    throw new FileError(
      names.some((name) => /\.shp$/i.test(name))
        ? 'Shapefiles cannot be read. Export the layer as GeoJSON in WGS 84 (EPSG:4326).'
        : 'The zipped file is neither KMZ nor xlsx. Unzip it, or save it in one of those formats.',
    );
  }
  const decoded = extractZip(bytes, documents).map((document) => decodeText(document, options.encoding));
  const warnings = [...new Set(decoded.flatMap((document) => document.warnings))];
  const texts = decoded.map(({ text }) => text);
  return featureSheet('kmz', readKml(texts, warnings), warnings);
}

function readText(bytes: Uint8Array, options: SheetOptions): Sheet {
  const { text, warnings } = decodeText(bytes, options.encoding);
  const start = text.trimStart().slice(0, 20_000);
  // eslint-disable-next-line no-control-regex -- a GeoJSON sequence starts with a record separator
  if (/^(\x1e|(\/\/|```).*\n)?(\{\s*["'}/]|\[\s*[{\]])/.test(start))
    return featureSheet('geojson', readGeoJson(text), warnings);
  if (/^<[?!a-z]/i.test(start)) {
    if (countTags(start, 'gpx'))
      return featureSheet('gpx', (options.readGpx ?? readGpxPlaces)(text), warnings);
    if (countTags(start, 'kml|Placemark')) return featureSheet('kml', readKml([text], warnings), warnings);
    throw new FileError('The file is a web page or XML, but neither KML nor GPX.');
  }
  const table = new TableBuilder(options);
  const delimiter = parseCsv(text, (cells) => table.add(cells));
  return { ...table.finish('csv', warnings), delimiter };
}

/** Reads a file of any supported format. The content decides which, since names are often wrong. */
export async function readSheet(bytes: Uint8Array, options: SheetOptions): Promise<Sheet> {
  if (OLD_OFFICE_MARK.every((byte, index) => bytes[index] === byte)) {
    throw new FileError('This is an old or password-protected Excel file. Save it as plain xlsx or CSV.');
  }
  const sheet = isZip(bytes) ? await readArchive(bytes, options) : readText(bytes, options);
  if (sheet.rows.length === 0) throw new FileError('The file has no features in it.');
  return sheet;
}
