/** As ArcGIS writes it, with no TOWGS84. */
export const BRITISH_GRID =
  'PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]';

const CELL_BYTES = 20;
const [POINT, POLYGON] = [1, 5];

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const doubles = (values) => Buffer.from(Float64Array.from(values).buffer);

function shp(shapes) {
  const type = Array.isArray(shapes[0][0]) ? POLYGON : POINT;
  const records = shapes.map((shape, index) => {
    const starts = () => shape.map((_, at) => shape.slice(0, at).flat().length);
    const counts =
      type === POINT ? [] : [Buffer.alloc(32), ints(shape.length, shape.flat().length, ...starts())];
    const content = Buffer.concat([ints(type), ...counts, doubles(shape.flat(2))]);
    return Buffer.concat([ints(index + 1, content.length / 2).swap32(), content]);
  });
  const body = Buffer.concat(records);
  const start = ints(9994, 0, 0, 0, 0, 0, 50 + body.length / 2).swap32();
  return Buffer.concat([start, ints(1000, type), Buffer.alloc(64), body]);
}

/** Each character of a cell is one byte. A row with `deleted` is marked so. */
function dbf(rows) {
  const names = Object.keys(rows[0]).filter((name) => name !== 'deleted');
  const header = Buffer.alloc(33 + 32 * names.length);
  header.writeUInt8(3, 0);
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(header.length, 8);
  header.writeUInt16LE(1 + CELL_BYTES * names.length, 10);
  for (const [index, name] of names.entries()) {
    header.write(name, 32 * (index + 1));
    header.write('C', 32 * (index + 1) + 11);
    header.writeUInt8(CELL_BYTES, 32 * (index + 1) + 16);
  }
  header.writeUInt8(0x0d, header.length - 1);
  const lines = rows.map(
    (row) => (row.deleted ? '*' : ' ') + names.map((name) => row[name].padEnd(CELL_BYTES)).join(''),
  );
  return Buffer.concat([header, Buffer.from(lines.join(''), 'latin1')]);
}

/** The parts of a Shapefile, to be zipped. Each shape is a point, or a list of rings. */
export function shapefile(
  name,
  shapes,
  { rows, prj, cpg }: { rows?: object[]; prj?: string; cpg?: string } = {},
): Record<string, Uint8Array> {
  const parts = {
    shp: shp(shapes),
    dbf: rows && dbf(rows),
    prj: prj && Buffer.from(prj),
    cpg: cpg && Buffer.from(cpg),
  };
  return Object.fromEntries(
    Object.entries(parts).flatMap(([ending, part]) => (part ? [[`${name}.${ending}`, part]] : [])),
  );
}
