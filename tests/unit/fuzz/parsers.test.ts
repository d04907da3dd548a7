import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fillPlaceholders } from '@/lib/engine/campaigns/placeholders';
import { readBeacons } from '@/lib/formats/beacons';
import { FileError } from '@/lib/formats/file-error';
import { readPlan } from '@/lib/formats/plan';
import { readTracks } from '@/lib/formats/tracks/read-tracks';
import { readZones } from '@/lib/formats/zones/read-zones';
import { parseTagExpression } from '@/lib/model/tag-expression';
import { fillText } from '@/lib/model/template';
import { zoneInputSchema } from '@/lib/model/zone';
import { mangleBytes, mangleJson } from '../../support/mangle';
import { seededRandom } from '../../support/random';
import { bytes, collection, feature, kml, polygon, ring, workbook } from '../formats/fixtures';
import { BRITISH_GRID, shapefile } from '../formats/shapefile-fixture';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const soupOf = (...pieces: string[]) =>
  fc.string({
    unit: fc.oneof(fc.constantFrom(...pieces), fc.string({ unit: 'binary', maxLength: 1 })),
    size: 'medium',
  });
const holds = (...args) => fc.assert(fc.property(...args), { seed: SEED, numRuns: 2_000 });

test('any text is a tag expression, or is refused at one of its characters', () => {
  holds(soupOf('(', ')', '"', "'", ' and ', ' OR ', 'not ', 'a', ' ', '\\'), (text) => {
    const parsed = parseTagExpression(text);
    return parsed.ok || (parsed.reason !== '' && parsed.position >= 0 && parsed.position <= text.length);
  });
});

test('a tag expression of any depth or length is answered', () => {
  expect(parseTagExpression(`${'('.repeat(100_000)}a`).ok).toBe(false);
  expect(parseTagExpression(`${'not '.repeat(100_000)}a`).ok).toBe(false);
});

test('a value goes into a message or template as it is, whatever is around it', () => {
  const soup = soupOf('{', '}', '{{', '}}', '|', 'name', '__proto__', '$&', '$1', ' ');
  holds(soup, soup, (around, value) => {
    const profile = { properties: { name: `<${value}>` } };
    expect(fillPlaceholders(`{name} ${around}`, profile).startsWith(`<${value}> `)).toBe(true);
    expect(fillText(`{{name}} ${around}`, () => value).startsWith(`${value} `)).toBe(true);
  });
});

const GEOJSON = collection(
  feature(polygon('0 0, 2 0, 2 2, 0 2, 0 0', '1 1, 1.5 1, 1 1.5, 1 1'), {
    name: 'A',
    level: '0;1',
    tags: ['x'],
  }),
  feature({ type: 'Point', coordinates: [1, 2] }, { radius: 50, capacity: 3 }),
  feature({
    type: 'GeometryCollection',
    geometries: [
      {
        type: 'MultiLineString',
        coordinates: [
          [
            [1, 2],
            [3, 4],
          ],
        ],
      },
    ],
  }),
);
const KML = kml(
  '<Placemark><name>A</name><ExtendedData><Data name="tags"><value>x</value></Data></ExtendedData><Polygon>' +
    '<outerBoundaryIs><LinearRing><coordinates>0,0 1,0 1,1 0,0</coordinates></LinearRing></outerBoundaryIs>' +
    '</Polygon></Placemark><Placemark><Point><coordinates>1,2,0</coordinates></Point></Placemark>',
);
const RING = ring('530000 180000, 530100 180000, 530100 180100, 530000 180000');
const JSON_FILES = {
  GeoJSON: JSON.parse(GEOJSON),
  TopoJSON: {
    type: 'Topology',
    transform: { scale: [1, 1], translate: [1, 1] },
    arcs: [ring('0 0, 1 0, 0 1, -1 -1')],
    objects: { a: { type: 'GeometryCollection', geometries: [{ type: 'Polygon', arcs: [[0]] }] } },
  },
  'Esri JSON': {
    spatialReference: { wkid: 27700 },
    features: [{ attributes: { name: 'A' }, geometry: { rings: [RING, RING] } }],
  },
  Timeline: {
    locations: [{ latitudeE7: 1, longitudeE7: 2, timestampMs: '1780000000000', deviceTag: 1 }],
    semanticSegments: [
      {
        startTime: '2026-01-01T10:00Z',
        endTime: '2026-01-01T11:00Z',
        visit: { topCandidate: { placeLocation: 'geo:1,2' } },
      },
      {
        startTime: '2026-01-01T12:00Z',
        timelinePath: [{ point: 'geo:1,2', durationMinutesOffsetFromStartTime: '1' }],
      },
    ],
  },
};
const SHAPEFILE = shapefile('a', [[RING]], { prj: BRITISH_GRID, rows: [{ name: 'A' }] });
const FILES = {
  GeoJSON: GEOJSON,
  KML,
  KMZ: zipSync({ 'doc.kml': bytes(KML) }, { mtime: '2026-01-01' }),
  GPX: '<gpx><wpt lat="1" lon="2"><name>A</name></wpt><trk><trkseg><trkpt lat="1" lon="2"><time>2026-01-01T00:00:00Z</time></trkpt><trkpt lat="2" lon="2"/></trkseg></trk></gpx>',
  CSV: 'name,lat,lon,radius,time,device,mac,wkt\nA,51°30′N,0.1,50 m,2026-01-01 10:00,d,AA:BB:CC:DD:EE:FF,\nB,,,,,,,"POLYGON((0 0,1 0,1 1,0 0))"\n',
  'Radar CSV':
    'description,tag,externalId,type,radius,coordinates\nA,t,1,circle,50,"[1,2]"\nB,t,2,polygon,,"[[0,0],[1,0],[1,1],[0,0]]"\n',
  xlsx: workbook({
    Stores: [
      ['name', 'lat', 'lon'],
      ['A', 1, 2],
    ],
  }),
};

/** Anything but a `FileError` would be a 500. */
async function readEveryWay(file: Uint8Array) {
  const refused = (error) => {
    if (!(error instanceof FileError))
      throw new Error(Buffer.from(file).toString('latin1'), { cause: error });
  };
  for (const read of [readBeacons, readTracks, async (given) => readPlan(given)])
    await read(file).catch(refused);
  const { drafts = [] } = (await readZones(file).catch(refused)) ?? {};
  for (const { fields } of drafts)
    expect(zoneInputSchema.safeParse({ name: 'A', ...fields }).error).toBeUndefined();
  return drafts.length;
}

test.each(Object.entries(FILES))('a damaged %s file gives valid zones or a reason', async (_name, file) => {
  const random = seededRandom(SEED);
  expect(await readEveryWay(bytes(file))).toBeGreaterThan(0);
  for (let run = 0; run < 150; run++) await readEveryWay(mangleBytes(random, bytes(file)));
});

test('a Shapefile with a damaged part gives valid zones or a reason', async () => {
  const random = seededRandom(SEED);
  for (const [name, part] of Object.entries(SHAPEFILE)) {
    for (let run = 0; run < 60; run++)
      await readEveryWay(zipSync({ ...SHAPEFILE, [name]: mangleBytes(random, part) }));
  }
});

test.each(Object.entries(JSON_FILES))(
  'well-formed %s with odd parts gives valid zones or a reason',
  async (name, file) => {
    const random = seededRandom(SEED);
    for (let run = 0; run < (name === 'GeoJSON' ? 600 : 150); run++)
      await readEveryWay(bytes(JSON.stringify(mangleJson(random, structuredClone(file)))));
  },
);
