import { describe, expect, test } from 'vitest';
import { readBeacons } from '../../../lib/formats/beacons';
import { readDevices } from '../../../lib/formats/devices/read-devices';
import { bytes, collection, feature, fieldsOf, kml, polygon, read, ring } from './fixtures';

const centersOf = (file) => fieldsOf(file).map(({ fences }) => fences[0].center);
const namesOf = (file) => fieldsOf(file).map(({ name }) => name);
const saying = (text) => expect.stringContaining(text);

describe('a table', () => {
  test.each([
    'name,lat,NS,lon,EW\nA,12.5,S,77.25,W',
    'GPSLatitudeRef,GPSLatitude,GPSLongitudeRef,GPSLongitude\nSouth,12.5,West,77.25',
    'lat,lon,lat_dir,lon_dir\n-12.5,77.25,s,w',
    'lat,dir,lon,dir\n12°30′,S,77°15′,W',
    '12.5,S,77.25,W,A',
    'lat,N/S,lon,E/W\n1.25E+01,S,7.725E+01,W',
    '```csv\nlat,lon\n-12.5,-77.25\n```\n',
    '// exported\n{"type":"Point","coordinates":[-77.25,-12.5]}',
    'Latitude (°S),Longitude West\n12.5,77.25',
    'lat_deg,lat_min,lat_sec,lat_hem,lon_deg,lon_min,lon_sec,lon_hem\n12,30,0,S,77,14,60,W',
    '"name,lat,lon"\n"""A, B"",-12.5,-77.25"',
    'name,lat,lon;;\n"""A; B"",-12.5,-77.25";;',
    '"name;lat;lon"\r\n"A;-12,5;-77,25"',
    'location\n"-12.5, -77.25"',
    '"POINT (-77.25 -12.5)"',
    '-77.25,-12.5,A',
    `lat,lon\n-12.5,-77.25\n${'\0'.repeat(2_000)}`,
  ])('%j is read as south and west', async (content) =>
    expect(centersOf(await read(content))).toEqual([[-77.25, -12.5]]),
  );

  test('does not take a sales region for a hemisphere, nor a minus beside N for south', async () => {
    expect(centersOf(await read('lat,lon,region\n50.5,1.5,South'))).toEqual([[1.5, 50.5]]);
    expect((await read('lat,N/S,lon\n-50.5,N,1.5')).rejected).toHaveLength(1);
  });

  test('with no header has its longitude first when only that fits every row, and may still be swapped', async () => {
    const content = '8.5,47.5\n9.5,48.5\n139.5,35.5';
    expect(centersOf(await read(content))[0]).toEqual([8.5, 47.5]);
    expect(centersOf(await read(content, { swapCoordinates: true }))[2]).toEqual([139.5, 35.5]);
  });

  const STORES = 'name,lat,lon\nA,10.2,20.2\nB,10.4,20.6\n';
  test.each([
    'Mean,10.3,20.4',
    'TOTAL:,20.6,40.8',
    'Max,10.4,20.6',
    'Total (2 stores),20.6,40.8',
    ',10.3,20.4',
    'Total,,',
  ])('loses its summary row %s, with a warning', async (line) => {
    const file = await read(STORES + line);
    expect([namesOf(file), file.rejected, file.warnings]).toEqual([
      ['A', 'B'],
      [],
      [saying('Skipped row 4')],
    ]);
  });

  test('loses a summary whose label is not in the column of names', async () =>
    expect(namesOf(await read('id,name,lat,lon\n1,A,10,20\n2,B,12,22\nTotal,2 stores,22,42'))).toEqual([
      'A',
      'B',
    ]));

  test('keeps a place that is only named like a summary', async () => {
    const file = await read(`${STORES}Max,11.5,21.5\nTotal,12.5,22.5`);
    expect([namesOf(file), file.warnings]).toEqual([['A', 'B', 'Max', 'Total'], [saying('may be a total')]]);
  });

  test('keeps a row whose optional cells are bad, and leaves those fields alone', async () => {
    const file = await read('lat,lon,capacity,colour,floor\n1,2,tbc,reddish,roof\n3,4,5,#112233,1');
    expect(Object.keys(fieldsOf(file)[0])).toEqual(['fences']);
    expect(file.warnings).toEqual([saying('reddish'), saying('tbc'), saying('roof')]);
  });

  test.each([
    ['X,Y\n3,4.25\n30,18', true],
    ['x (m),y (m)\n3.12345,4.12345', true],
    ['x,y,floor\n-3.12345,4.12345,1\n31.54321,14.54321,2', true],
    ['X,Y\n-3.12345,54.12345\n-1.54321,51.54321', false],
    ['lon,lat\n3,4\n30,18', false],
  ])('%j may be in a plan’s metres: %s', async (content, doubtful) =>
    expect((await read(content)).warnings).toEqual(doubtful ? [saying('metres')] : []),
  );
});

describe('a feature', () => {
  const [big, hole, islet, apart] = [
    '1 1, 9 1, 9 9, 1 9, 1 1',
    '2 2, 8 2, 8 8, 2 8, 2 2',
    '4 4, 5 4, 5 5, 4 4',
    '10 1, 10.1 1, 10 1.1, 10 1',
  ];
  test.each([
    [
      [big, apart],
      [[big], [apart]],
    ],
    [[hole, big], [[big, hole]]],
    [
      [big, islet, hole],
      [[big, hole], [islet]],
    ],
    [
      [apart, hole, big],
      [[apart], [big, hole]],
    ],
  ])('with the rings %j is sorted by nesting, with a warning', async (rings, polygons) => {
    const file = await read(collection(feature(polygon(...rings))));
    expect(fieldsOf(file)[0].fences.map((fence) => fence.rings)).toEqual(
      polygons.map((each) => each.map(ring)),
    );
    expect(file.warnings).toHaveLength(1);
  });

  test('loses only an island that has collapsed to a line', async () => {
    const file = await read(
      collection(feature({ type: 'MultiPolygon', coordinates: [[ring('0 1, 0 2, 0 1')], [ring(big)]] })),
    );
    expect([fieldsOf(file)[0].fences, file.warnings]).toEqual([
      [{ type: 'polygon', rings: [ring(big)] }],
      [saying('no area')],
    ]);
  });

  test('keeps a hole across 180° as a hole', async () => {
    const file = await read(
      collection(feature(polygon('179 1, -179 1, -179 3, 179 3', '-179.8 2, -179.5 2, -179.5 2.5'))),
    );
    expect(fieldsOf(file)[0].fences).toMatchObject([{ rings: { length: 2 } }]);
  });

  test('the size of a room is on its level, or on every floor if it has several', async () => {
    const room = polygon('1 1, 1.0001 1, 1 1.0001');
    const file = await read(
      collection(...[2, '-1', [3], '1;2', '1,2', [1, 2], '-1-2'].map((level) => feature(room, { level }))),
    );
    expect(fieldsOf(file).map(({ floor }) => floor)).toEqual([2, -1, 3, null, null, null, null]);
    expect(file.warnings).toEqual([saying('every floor (features 4, 5, 6, 7)')]);
  });

  test.each([
    [{ de: 'Halle', 'en-GB': 'Hall' }, 'Hall'],
    [{ de: 'Halle', fr: 'Salle' }, 'Halle'],
    [
      [
        { language: 'de', value: 'Halle' },
        { language: 'en', value: 'Hall' },
      ],
      'Hall',
    ],
    ['{curly}', '{curly}'],
  ])('named %j is called %s', async (name, right) =>
    expect(namesOf(await read(collection(feature(polygon('1 1, 2 1, 2 2'), { name }))))).toEqual([right]),
  );
});

describe('KML coordinates', () => {
  const shape = (tag, text) => `<Placemark><${tag}><coordinates>${text}</coordinates></${tag}></Placemark>`;
  test.each([
    '-1,5,52,25 -1,6,52,75 -1,7,52,5',
    '-1,5,52,25,0 -1,6,52,75,0 -1,7,52,5,12,5',
    '-1.5,52.25,-1.6,52.75,-1.7,52.5',
    '-1.5,52.25,0, -1.6,52.75,0, -1.7,52.5,0,',
  ])('such as %s are read with a warning', async (text) => {
    const file = await read(kml(shape('LineString', text)));
    expect(fieldsOf(file)[0].fences[0].points).toEqual(ring('-1.5 52.25, -1.6 52.75, -1.7 52.5'));
    expect(file.warnings).toHaveLength(1);
  });

  test('with decimal commas are rejected where a whole number leaves them in doubt', async () => {
    const file = await read(
      kml(['7,5,46,25,0', '7,5 46,25', '7,5,46'].map((text) => shape('Point', text)).join('')),
    );
    expect(centersOf(file)).toEqual(ring('7.5 46.25, 7.5 46.25'));
    expect(file.rejected).toEqual([{ row: 3, reason: saying('decimal commas') }]);
  });
});

describe('a list of beacons', () => {
  const [uuid, mac] = ['11111111-2222-3333-4444-555555555555', '0A:1B:2C:3D:4E:5F'];
  const beacons = (content) => readBeacons(bytes(content));

  test.each(['txPower,Measured Power', 'Power,RSSI (1 m)', 'tx,Calibrated RSSI', 'Tx level,Tx power'])(
    'with the powers %s takes the strength at 1 m',
    async (headings) =>
      expect(fieldsOf(await beacons(`mac,${headings}\n${mac},-8,-67`))).toEqual([{ mac, txPower: -67 }]),
  );

  test.each(['0', '+4 dBm', '-20', '59'])('leaves out the power %s, with a warning', async (power) => {
    const file = await beacons(`mac,txPower\n${mac},${power}`);
    expect([fieldsOf(file), file.warnings]).toEqual([[{ mac }], [saying('cannot be a strength at 1 m')]]);
  });

  test.each([
    [`Door;${uuid};3;4;-61`, { name: 'Door', uuid, major: 3, minor: 4, txPower: -61 }],
    [`1,${mac},Till`, { name: 'Till', mac }],
  ])('with no header, as %s, is read by its values', async (content, fields) => {
    const file = await beacons(content);
    expect([fieldsOf(file), file.warnings]).toEqual([[fields], [saying('no header')]]);
  });

  test('takes the positions of GeoJSON points', async () =>
    expect(
      fieldsOf(await beacons(collection(feature({ type: 'Point', coordinates: [1.5, 2.5] }, { mac })))),
    ).toEqual([{ mac, position: [1.5, 2.5] }]));
});

test('a customer list has its numbers and dates read however they are spelt, and loses its total', async () => {
  const file = await readDevices(
    bytes(
      'device id,spend,joined,due\na,"1,250.5",25/03/2026,01/02/2026\nb,−4,2 Apr 2026,03/04/2026\nTotal,1246.5,,',
    ),
  );
  expect(file.drafts.map(({ patch }) => patch.properties)).toEqual([
    { spend: 1250.5, joined: { date: '2026-03-25T00:00:00.000Z' }, due: '01/02/2026' },
    { spend: -4, joined: { date: '2026-04-02T00:00:00.000Z' }, due: '03/04/2026' },
  ]);
  expect(file.warnings).toContainEqual(saying('Skipped row 4'));
});
