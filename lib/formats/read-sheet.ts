import { FileError } from './file-error';
import { parseCsv } from './files/csv';
import { decodeText } from './files/decode';
import { parseJson, readGeoJson } from './files/geojson';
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
  /**
   * Formats that only some callers read, passed in so that the others do not carry their libraries.
   * Each gives nothing for a file that is not its own.
   */
  readJson?: (root: unknown) => Promise<Sheet> | Sheet | undefined;
  readZip?: (bytes: Uint8Array, names: string[], encoding?: string) => Promise<Sheet> | Sheet | undefined;
}

const OLD_OFFICE_MARK = [0xd0, 0xcf, 0x11, 0xe0];
const SHAPEFILE_MARK = [0, 0, 0x27, 0x0a];

async function readArchive(bytes: Uint8Array, options: SheetOptions): Promise<Sheet> {
  const names = listZip(bytes);
  if (names.includes('xl/workbook.xml')) return (await import('./files/xlsx')).readXlsx(bytes, options);
  const documents = names.filter((name) => /\.kml$/i.test(name));
  if (documents.length === 0) {
    const sheet = await options.readZip?.(bytes, names, options.encoding);
    if (sheet) return sheet;
    throw new FileError(
      'The zipped file holds nothing that can be read here. Unzip it, and use the file inside.',
    );
  }
  const decoded = [...extractZip(bytes, documents).values()].map((document) =>
    decodeText(document, options.encoding),
  );
  const warnings = [...new Set(decoded.flatMap((document) => document.warnings))];
  const texts = decoded.map(({ text }) => text);
  return featureSheet('kmz', readKml(texts, warnings), warnings);
}

async function readJson(text: string, options: SheetOptions, warnings: string[]): Promise<Sheet> {
  const root = parseJson(text, warnings);
  const sheet = (await options.readJson?.(root)) ?? featureSheet('geojson', readGeoJson(root));
  return { ...sheet, warnings: [...warnings, ...sheet.warnings] };
}

async function readText(bytes: Uint8Array, options: SheetOptions): Promise<Sheet> {
  const decoded = decodeText(bytes, options.encoding);
  const { warnings } = decoded;
  // Text copied from a chat or a wiki comes in a code fence.
  const text = /^\s*```/.test(decoded.text) ? decoded.text.replace(/^```\w* *$/gm, '') : decoded.text;
  const start = text.trimStart().slice(0, 20_000);
  // eslint-disable-next-line no-control-regex -- a GeoJSON sequence starts with a record separator
  if (/^(\x1e|\/\/.*\n)?(\{\s*["'}/]|\[\s*[{\]])/.test(start)) return readJson(text, options, warnings);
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
  const startsWith = (mark: number[]): boolean => mark.every((byte, index) => bytes[index] === byte);
  if (startsWith(SHAPEFILE_MARK)) {
    throw new FileError(
      'This is one part of a Shapefile. Zip the .shp, .dbf and .prj files together, and import the zip.',
    );
  }
  if (startsWith(OLD_OFFICE_MARK)) {
    throw new FileError('This is an old or password-protected Excel file. Save it as plain xlsx or CSV.');
  }
  const sheet = await (isZip(bytes) ? readArchive : readText)(bytes, options);
  if (sheet.rows.length === 0) throw new FileError('The file has no features in it.');
  return sheet;
}
