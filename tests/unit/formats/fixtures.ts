import { strToU8, zipSync } from 'fflate';
import { readZones } from '../../../lib/formats/zones/read-zones';

export const bytes = (content) => (typeof content === 'string' ? new TextEncoder().encode(content) : content);

export const read = (content, options?) => readZones(bytes(content), options);

export const fieldsOf = (file) => file.drafts.map((draft) => draft.fields);

export const feature = (geometry, properties = {}) => ({ type: 'Feature', properties, geometry });

export const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features });

/** A ring from `'0 0, 1 0, 1 1'`. */
export const ring = (text) => text.split(',').map((pair) => pair.trim().split(' ').map(Number));

export const polygon = (...rings) => ({ type: 'Polygon', coordinates: rings.map(ring) });

export const kml = (body) =>
  `<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>${body}</Document></kml>`;

/** The smallest workbook that holds these sheets, each a list of rows. */
export function workbook(sheets: Record<string, (string | number)[][]>) {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const cell = (value, at) =>
    typeof value === 'number'
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const row = (cells, y) =>
    `<row r="${y + 1}">${cells.map((value, x) => cell(value, 'ABCDEFG'[x] + (y + 1))).join('')}</row>`;
  const each = (write) =>
    Object.keys(sheets)
      .map((name, index) => write(name, index + 1))
      .join('');
  const files = {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets>${each((name, n) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, n) => `<Relationship Id="r${n}" Type="${relations}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
  };
  for (const [index, rows] of Object.values(sheets).entries()) {
    files[`xl/worksheets/sheet${index + 1}.xml`] =
      `<worksheet ${main}><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`;
  }
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])));
}
