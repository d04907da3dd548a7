import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { covers, toShape } from '../../../lib/geo/shape';
import { bytes, collection, feature, fieldsOf, kml, polygon, read, ring } from './fixtures';

const readShape = (geometry) => read(collection(feature(geometry)));
const inside = (file, lon, lat) => fieldsOf(file)[0].fences.some((fence) => covers(toShape(fence), lon, lat));

test('open rings, repeated vertices and altitudes give the clean polygon', async () => {
  const file = await readShape(polygon('1 1 30, 2 1 30, 2 1 30, 2 2 30'));
  expect(fieldsOf(file)[0].fences).toEqual([{ type: 'polygon', rings: [ring('1 1, 2 1, 2 2, 1 1')] }]);
});

test('an island cut at 180° is one zone on both sides, even a rounding error past the line', async () => {
  const halves = [
    '179 -17, 180.00000000000006 -17, 180 -16, 179 -16',
    '-180 -17, -179 -17, -179 -16, -180 -16',
  ];
  const file = await readShape({ type: 'MultiPolygon', coordinates: halves.map((half) => [ring(half)]) });
  expect([179.5, -179.5, 0].map((lon) => inside(file, lon, -16.5))).toEqual([true, true, false]);
  expect(file.warnings).toEqual([expect.stringContaining('rounding error')]);
});

test('a tiny loop in an outline is mended with a warning, and a bow-tie is rejected', async () => {
  const looped = await readShape(polygon('1 1, 2.001 1, 2 0.999, 2 2, 1 2'));
  expect(looped.warnings).toEqual([expect.stringContaining('mended (feature 1)')]);
  expect(inside(looped, 1.5, 1.5)).toBe(true);
  const bowTie = await readShape(polygon('1 1, 2 2, 2 1, 1 2'));
  expect(bowTie.rejected).toEqual([{ row: 1, reason: 'The outline crosses itself at 1.500000, 1.500000' }]);
});

test.each([
  [null, 'no position or shape'],
  [{ type: 'Point', coordinates: [null, 1] }, 'not a number'],
  [{ type: 'Polygon', coordinates: [1, 2] }, 'not nested'],
  [{ type: 'Circle', coordinates: [1, 2] }, '“Circle”'],
  [{ type: 'Point', coordinates: [448252, 5411932] }, 'projected'],
  [polygon('1 1, 2 2'), 'three corners'],
])('the geometry %j is rejected with its reason', async (geometry, reason) => {
  expect((await readShape(geometry)).rejected).toEqual([{ row: 1, reason: expect.stringContaining(reason) }]);
});

test('a "level" is the floor in an indoor plan, but not in other maps', async () => {
  const floorOf = async (properties) =>
    fieldsOf(await read(collection(feature(polygon('1 1, 2 1, 2 2'), properties))))[0].floor;
  expect(await floorOf({ level: '-1', indoor: 'room' })).toBe(-1);
  expect(await floorOf({ LEVEL: 2 })).toBeUndefined();
});

const MIXED = kml(`<Folder><name>Alerts</name><Placemark><name><![CDATA[Fish & chips]]> &#x1F41F;</name>
  <ExtendedData><Data name="radius"><value>75</value></Data></ExtendedData>
  <MultiGeometry>
    <Point><coordinates> 1.5, 2.5, 0 </coordinates></Point>
    <LineString><coordinates>1,1 2,2</coordinates></LineString>
    <Polygon><outerBoundaryIs><LinearRing><coordinates>1,1 4,1 4,4 1,4</coordinates></LinearRing></outerBoundaryIs>
      <innerBoundaryIs><LinearRing><coordinates>2,2 3,2 3,3</coordinates></LinearRing></innerBoundaryIs></Polygon>
  </MultiGeometry></Placemark></Folder>`);

test.each([
  ['kml', MIXED],
  ['kmz', zipSync({ 'doc.kml': bytes(MIXED), 'icon.png': new Uint8Array(9) })],
])('a %s placemark that mixes shapes is one zone with several fences', async (format, content) => {
  const file = await read(content);
  expect(file.format).toBe(format);
  expect(fieldsOf(file)).toEqual([
    {
      name: 'Fish & chips 🐟',
      fences: [
        { type: 'circle', center: [1.5, 2.5], radiusMeters: 75 },
        { type: 'geoline', points: ring('1 1, 2 2') },
        { type: 'polygon', rings: [ring('1 1, 4 1, 4 4, 1 4, 1 1'), ring('2 2, 3 2, 3 3, 2 2')] },
      ],
    },
  ]);
});

test('a placemark with a bad vertex is rejected instead of losing the vertex', async () => {
  const file = await read(
    kml('<Placemark><LineString><coordinates>1,1 2,x 3,3</coordinates></LineString></Placemark>'),
  );
  expect(file.rejected).toMatchObject([{ row: 1, reason: expect.stringContaining('not a number') }]);
});

test('GPX waypoints become circles, and routes Geolines', async () => {
  const file = await read(
    '<gpx><wpt lat="2" lon="1"><name>Hut</name></wpt><rte><rtept lat="1" lon="1"/><rtept lat="2" lon="3"/></rte></gpx>',
  );
  expect(fieldsOf(file)).toMatchObject([
    { name: 'Hut', fences: [{ center: [1, 2] }] },
    { fences: [{ points: ring('1 1, 3 2') }] },
  ]);
});

describe('a whole file is refused, with the cause, when it', () => {
  const projected = {
    type: 'FeatureCollection',
    crs: { properties: { name: 'EPSG:999999' } },
    features: [feature(null)],
  };
  test.each([
    ['is empty', ' \n', 'empty'],
    [
      'is a picture',
      Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 0, 0, 1, 1, 9, 9, 9, 9, 9, 9),
      'not a kind of file',
    ],
    ['is JSON cut short', collection(feature(null)).slice(0, -5), 'cut short'],
    ['is KML cut short', MIXED.slice(0, MIXED.indexOf('<Polygon>')), 'cut short'],
    ['is a zip cut short', zipSync({ 'doc.kml': bytes(MIXED) }).slice(0, 99), 'cut short'],
    ['is in an unknown projection', JSON.stringify(projected), 'EPSG:999999'],
    ['is a zip of something else', zipSync({ 'a.doc': new Uint8Array(9) }), 'nothing that can be read'],
    ['only links to a map', kml('<NetworkLink/>'), 'only links'],
    ['has too many rows', `lat,lon\n${'1,1\n'.repeat(100_001)}`, 'at most 100,000 rows'],
    ['has too many placemarks', kml('<Placemark/>'.repeat(100_001)), 'at most 100,000 features'],
  ])('%s', (_, content, message) => expect(read(content)).rejects.toThrow(message));

  test('unzips to more than 100 MB', async () => {
    const archive = zipSync({ 'doc.kml': new Uint8Array(101 * 1024 * 1024) }, { level: 1 });
    await expect(read(archive)).rejects.toThrow('at most 100 MB once unzipped');
  }, 60_000);
});

test('a fence with more than 50,000 vertices is rejected by that limit', async () => {
  const coordinates = Array.from({ length: 50_001 }, (_, index) => [index / 1_000, 1]);
  expect((await readShape({ type: 'LineString', coordinates })).rejected[0].reason).toContain(
    '50,000 vertices',
  );
});
