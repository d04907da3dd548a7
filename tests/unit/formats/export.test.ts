import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { ZONE_WRITERS } from '../../../lib/formats/zones/write-zones';
import { zoneInputSchema } from '../../../lib/model/zone';
import { read, ring } from './fixtures';

function zone(input, links = {}) {
  const { venueId, beaconIds, ...fields } = zoneInputSchema.parse(input);
  return { ...fields, venue: null, beacons: [], ...links };
}

function write(format, zones) {
  const writer = ZONE_WRITERS[format];
  const names = [...new Set<string>(zones.flatMap(({ properties }) => Object.keys(properties)))];
  return (
    writer.head(names) + zones.map((one, index) => writer.zone(one, index, names)).join('') + writer.tail
  );
}

async function roundTrip(format, zones) {
  const file = await read(write(format, zones));
  expect(file.rejected).toEqual([]);
  return file.drafts.map(({ fields, venue, beacons, properties }) => ({
    ...fields,
    properties: Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== null)),
    venue: venue || null,
    beacons,
  }));
}

const circle = { type: 'circle', center: [-0.123456789012345, 1e-7], radiusMeters: 12.345 };
const ZONES = [
  zone({ name: 'Plain', properties: { aisle: 12, zip: 72756, tiny: 1e-7 }, fences: [circle] }),
  zone(
    { name: 'Beacons only' },
    { beacons: ['AA:BB:CC:00:11:22', 'f7826da6-4fa2-4e98-8024-bc5b71e0893e/1/2'] },
  ),
  zone(
    {
      name: '=HYPERLINK("x") <b> & ; ,',
      fences: [
        circle,
        { type: 'rectangle', southWest: [179, -17], northEast: [-179, -16] },
        { type: 'polygon', rings: [ring('1 1, 4 1, 4 4, 1 4'), ring('2 2, 3 2, 3 3')] },
        { type: 'geoline', points: ring('1 1, 2 2') },
        { ...circle, radiusMeters: 1500 },
      ],
      externalId: '007',
      tags: ['a, b', '-c'],
      properties: {
        aisle: '12',
        zip: '01234',
        open: true,
        said: 'true',
        since: { date: '2026-06-01T00:00:00Z' },
        checked: { date: '2026-06-01T09:30:00Z' },
        radius: 5,
        lat: 'x',
        type: 'isochrone',
        'properties.a': 1.5,
        '="a" <b>': '=1+1',
      },
      areaType: '@stage',
      color: '#4263EB',
      capacity: 400,
      peoplePerDevice: 2.75,
      directionNames: { left_to_right: 'in, north', right_to_left: '=out' },
      floor: -0.5,
      timeZone: 'Pacific/Fiji',
      retriggerSeconds: 36_000,
      checkOut: false,
      passThrough: true,
      hours: [
        { days: ['fri', 'sat'], from: '21:00', to: '04:00' },
        { days: ['mon'], from: '00:00', to: '24:00' },
      ],
      enabled: false,
      entryBands: { from: 'near', to: 'medium_far' },
    },
    { venue: 'Hall' },
  ),
];

describe.each(['geojson', 'kml', 'csv'])('an export as %s', (format) => {
  test('imports back with every field and fence unchanged', async () => {
    expect(await roundTrip(format, ZONES)).toEqual(ZONES);
  });

  test('keeps whatever text people put in names, ids, tags and properties', async () => {
    const piece = fc.constantFrom(...`'"=+-@,;|<>&[]{}\t\né😀 a1.`, 'null', ', "', 'POINT (1 1)', '&amp;');
    const text = fc.string({ unit: piece, maxLength: 6 }).filter((value) => value.trim() !== '');
    const zones = fc
      .record({
        name: text,
        externalId: text,
        areaType: text,
        properties: fc.dictionary(
          text.map((name) => name.trim()).filter((name) => !/\s/.test(name)),
          text.map((value) => value.trim()),
          { maxKeys: 2 },
        ),
        tags: fc.array(text, { maxLength: 3 }),
      })
      .map((fields) => zone({ ...fields, fences: [circle] }));
    await fc.assert(
      fc.asyncProperty(fc.array(zones, { minLength: 1, maxLength: 3 }), async (list) => {
        expect(await roundTrip(format, list)).toEqual(list);
      }),
      { seed: 3, numRuns: 60 },
    );
  });
});

test('no exported CSV cell starts a formula, while negative numbers stay numbers', () => {
  const cells = Papa.parse<string[]>(write('csv', ZONES)).data.flat();
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual(['-0.123456789012345', '-0.5']);
});
