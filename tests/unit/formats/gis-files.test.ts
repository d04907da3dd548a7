import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { lengthMeters } from '../../../lib/geo/sphere';
import { bytes, feature, fieldsOf, read, ring } from './fixtures';
import { BRITISH_GRID, shapefile } from './shapefile-fixture';

const readJson = (value) => read(JSON.stringify(value));
const metersFrom = (file, place) => lengthMeters([fieldsOf(file)[0].fences[0].center, place]);
const namesOf = (file) => fieldsOf(file).map(({ name }) => name);
const esriPoint = (spatialReference, [x, y]) => ({
  spatialReference,
  features: [{ attributes: { NAME: 'A' }, geometry: { x, y } }],
});

// The grid coordinates here were computed from the degrees by PROJ 9.
const WESTMINSTER = [-0.1246, 51.5007];
const ON_GRID = [530269.9, 179640.72];

describe('a declared coordinate system', () => {
  test.each([
    [27700, ON_GRID, WESTMINSTER],
    [4277, [-0.1229934, 51.5001888], WESTMINSTER],
    [28992, [121317.75, 487362.09], [4.8926, 52.3731]],
    [31370, [148855.42, 170699.68], [4.3525, 50.8467]],
    [2056, [2600667.48, 1199657.32], [7.4474, 46.948]],
    [29903, [315900.56, 234671.36], [-6.2603, 53.3498]],
    [31467, [3513518.43, 5404271.42], [9.1829, 48.7758]],
    [5514, [-742805.84, -1043009.5], [14.4213, 50.0875]],
    [2154, [648237.3, 6862271.68], [2.2945, 48.8584]],
    [102718, [988212.24, 211939.28], [-73.9857, 40.7484]],
    [27200, [2658757.38, 5989628.62], [174.7762, -41.2865]],
    [102100, [16833210.2, -4009589.93], [151.2153, -33.8568]],
  ])('with the code %i is converted to within 4 m', async (wkid, point, place) => {
    const file = await readJson(esriPoint({ wkid }, point));
    expect(metersFrom(file, place)).toBeLessThan(4);
    expect(file).toMatchObject({ format: 'esrijson', warnings: [] });
  });

  const point = { type: 'Point', coordinates: ON_GRID };
  const named = (name) => ({ type: 'name', properties: { name } });
  test.each([
    ['an Esri .prj', zipSync(shapefile('a', [ON_GRID], { prj: BRITISH_GRID }))],
    [
      'a .prj with heights',
      zipSync(shapefile('a', [ON_GRID], { prj: `${BRITISH_GRID},VERTCS["Newlyn",UNIT["Meter",1.0]]` })),
    ],
    ['the WKT of Esri JSON', esriPoint({ wkt: BRITISH_GRID }, ON_GRID)],
    ['an Esri geometry', { x: ON_GRID[0], y: ON_GRID[1], spatialReference: { wkid: 1, latestWkid: 27700 } }],
    [
      'a URN',
      { type: 'FeatureCollection', crs: named('urn:ogc:def:crs:EPSG::27700'), features: [feature(point)] },
    ],
    ['a URN with a version', { ...feature(point), crs: named('urn:ogc:def:crs:EPSG:6.6:27700') }],
    ['a link', { ...point, crs: named('http://www.opengis.net/def/crs/EPSG/0/27700') }],
    ['a geometry from PostGIS', [feature({ ...point, crs: named('EPSG:27700') })]],
    ['a topology', { type: 'Topology', crs: named('EPSG:27700'), arcs: [], objects: { a: point } }],
  ])('in %s has its datum shifted', async (_, content) => {
    const file = await (content instanceof Uint8Array ? read(content) : readJson(content));
    expect(metersFrom(file, WESTMINSTER)).toBeLessThan(1);
  });

  test('whose shift varies from place to place brings a warning', async () => {
    const file = await readJson(esriPoint({ wkid: 23030 }, [440399.55, 4474464.79]));
    expect(metersFrom(file, [-3.7038, 40.4168])).toBeLessThan(20);
    expect(file.warnings).toEqual([expect.stringContaining('only roughly')]);
  });

  // The coordinates are PROJ's, in the codes that replaced the old ones.
  test.each([
    [2170, [461677.44, 5100769.05], [14.5, 46.05], 1],
    [31275, [5461677.44, 5100769.05], [14.5, 46.05], 1],
    [31277, [7460875.37, 4961836.3], [20.5, 44.8], 1],
    [31256, [2814.77, 340177.44], [16.37, 48.2], 0],
  ])(
    'called MGI, such as %i, is told to be Yugoslavia’s or Austria’s',
    async (wkid, onGrid, place, warnings) => {
      const file = await readJson(esriPoint({ wkid }, onGrid));
      expect(metersFrom(file, place)).toBeLessThan(15);
      expect(file.warnings).toHaveLength(warnings);
    },
  );

  test.each([
    [{ wkid: 999999 }, 'not one that can be converted'],
    [{ wkid: 5513 }, 'not one that can be converted'],
    [{ wkid: 3388 }, 'not one that can be converted'],
    [{ wkt: 'LOCAL_CS["Site"]' }, 'not one that can be converted'],
    [{ wkt: BRITISH_GRID.replaceAll('OSGB_1936', 'Parish') }, 'shift is not known'],
    [undefined, 'no spatial reference'],
  ])('such as %j, which cannot be converted truly, is refused', (reference, message) =>
    expect(readJson(esriPoint(reference, ON_GRID))).rejects.toThrow(message),
  );

  test.each([
    [WESTMINSTER, 'look like degrees'],
    [[648237, 6862271], 'far outside'],
  ])('that the coordinates %j belie places nothing', async (at, reason) => {
    const { rejected } = await readJson(esriPoint({ wkid: 27700 }, at));
    expect(rejected).toEqual([{ row: 1, name: 'A', reason: expect.stringContaining(reason) }]);
  });
});

const OUTLINE = ring('1 1, 1 5, 5 5, 5 1, 1 1');
const HOLE = ring('2 2, 2 3, 3 3, 3 2, 2 2');
const ISLAND = ring('7 1, 8 1, 8 2, 7 1');
const NESTED = [
  { type: 'polygon', rings: [OUTLINE, HOLE] },
  { type: 'polygon', rings: [ISLAND] },
];

describe('a zipped Shapefile', () => {
  const sites = (options) => zipSync(shapefile('sites', [[1, 2]], options));

  test('has its rings sorted by nesting, however they wind', async () => {
    const file = await read(zipSync(shapefile('a', [[HOLE, OUTLINE, ISLAND]], { rows: [{ NAME: 'Bay' }] })));
    expect(fieldsOf(file)).toEqual([{ name: 'Bay', fences: NESTED }]);
    expect(file).toMatchObject({ format: 'shapefile', warnings: [expect.stringContaining('no .prj')] });
  });

  test('gives every layer in its own system, without deleted rows or what macOS adds', async () => {
    const file = await read(
      zipSync({
        ...shapefile('gis/parks', [ON_GRID, ON_GRID], {
          prj: BRITISH_GRID,
          rows: [{ NAME: 'Green' }, { NAME: 'Gone', deleted: true }],
        }),
        ...shapefile('gis/shops', [[1, 2]], { rows: [{ Name: 'Kiosk' }] }),
        '__MACOSX/gis/._parks.shp': bytes('notes'),
        'gis/._shops.shp': bytes('notes'),
      }),
    );
    expect(namesOf(file)).toEqual(['Green', 'Kiosk']);
    expect(metersFrom(file, WESTMINSTER)).toBeLessThan(1);
    expect(file.drafts.map(({ properties }) => properties)).toEqual([{ layer: 'parks' }, { layer: 'shops' }]);
    expect(file.warnings).toContainEqual(expect.stringContaining('2 layers'));
  });

  test.each([
    ['\xcc\xe8\xf0', 'ANSI 1251', undefined, 'Мир'],
    ['\xa3\xf3d\xbc', '88592', undefined, 'Łódź'],
    ['Caf\xc3\xa9', undefined, undefined, 'Café'],
    ['\xcc\xe8\xf0', 'UTF-8', 'windows-1251', 'Мир'],
    ['L\x92\xc9t\xe9', undefined, undefined, 'L’Été'],
  ])('decodes %j by the .cpg %s or the choice %s', async (name, cpg, encoding, right) =>
    expect(namesOf(await read(sites({ cpg, rows: [{ name }] }), { encoding }))).toEqual([right]),
  );

  test('with no .dbf gives its shapes, with a warning', async () =>
    expect((await read(sites({}))).warnings).toContainEqual(expect.stringContaining('no .dbf')));

  const parts = shapefile('a', [ON_GRID], { rows: [{ name: 'A' }] });
  test.each([
    ['no .prj file', zipSync(parts)],
    ['no .shp file', zipSync({ 'a.dbf': parts['a.dbf'] })],
    ['cut short', zipSync({ ...parts, 'a.shp': parts['a.shp'].subarray(0, 110) })],
    ['1 shapes but 2 rows', sites({ rows: [{ name: 'A' }, { name: 'B' }] })],
    ['Zip the .shp', parts['a.shp']],
  ])('is refused with “%s”', (message, content) => expect(read(content)).rejects.toThrow(message));
});

test('TopoJSON gives the shapes of its arcs, and rejects one whose arc is missing', async () => {
  const geometries = [
    { type: 'Polygon', id: 'w1', properties: { name: 'Ward' }, arcs: [[0, ~1]] },
    { type: 'Polygon', arcs: [[9]] },
  ];
  const file = await readJson({
    type: 'Topology',
    transform: { scale: [0.5, 0.25], translate: [10, 50] },
    arcs: [ring('0 0, 2 0, 0 4'), ring('0 0, 0 4, 2 0')],
    objects: { wards: { type: 'GeometryCollection', geometries } },
  });
  expect(fieldsOf(file)).toEqual([
    {
      name: 'Ward',
      externalId: 'w1',
      fences: [{ type: 'polygon', rings: [ring('10 50, 11 50, 11 51, 10 51, 10 50')] }],
    },
  ]);
  expect(file).toMatchObject({ format: 'topojson', rejected: [{ row: 2 }] });
});

test('Esri JSON gives rings and paths, rejects curves, and says when the server cut it short', async () => {
  const shapes = [{ rings: [OUTLINE, ISLAND, HOLE] }, { paths: [ring('1 1, 2 2')] }, { curveRings: [[]] }];
  const file = await readJson({
    spatialReference: { wkid: 4326 },
    exceededTransferLimit: true,
    features: shapes.map((geometry) => ({ attributes: {}, geometry })),
  });
  expect(fieldsOf(file)).toEqual([
    { fences: NESTED },
    { fences: [{ type: 'geoline', points: ring('1 1, 2 2') }] },
  ]);
  expect(file.rejected).toEqual([{ row: 3, reason: expect.stringContaining('curves') }]);
  expect(file.warnings).toEqual([expect.stringContaining('only some')]);
  await expect(readJson({ error: { code: 499, message: 'Token Required' } })).rejects.toThrow(
    'Token Required',
  );
});

test.each([
  [
    {
      arcs: [
        [
          [0, 0],
          [null, 1],
        ],
      ],
    },
    'Arc 0',
  ],
  [{ arcs: [], transform: { scale: [1, 1], translate: ['1', '2'] } }, 'transform'],
])('TopoJSON with %j is refused, not shifted', (parts, message) =>
  expect(readJson({ type: 'topology', objects: {}, ...parts })).rejects.toThrow(message),
);
