import { describe, expect, test } from 'vitest';
import { fieldsOf, read, workbook } from './fixtures';

const CLEAN = 'name,lat,lon,radius\nCafé l’Été,48.5,2.25,150\n"Smith, Ltd",-33.75,151.5,1500\n';
const ZONES = [
  { name: 'Café l’Été', fences: [{ type: 'circle', center: [2.25, 48.5], radiusMeters: 150 }] },
  { name: 'Smith, Ltd', fences: [{ type: 'circle', center: [151.5, -33.75], radiusMeters: 1500 }] },
];
const [HEADER] = CLEAN.split('\n');
const withHeader = (header) => CLEAN.replace(HEADER, header);

describe('a store list gives the same zones when it is saved', () => {
  test.each([
    ['plainly', CLEAN],
    ['with a byte-order mark and Windows line ends', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['as UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['as big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
    ['in a Windows code page', Buffer.from(CLEAN.replace('’', '\x92'), 'latin1')],
    [
      'with semicolons and decimal commas',
      'Name;Breite;Länge;Radius\nCafé l’Été;48,5;2,25;150\nSmith, Ltd;-33,75;151,5;1.500',
    ],
    ['with tabs', 'name\tlat\tlon\tradius\nCafé l’Été\t48.5\t2.25\t150\nSmith, Ltd\t−33.75\t151.5\t1,500'],
    ['with a title and empty rows', `Our stores,,,\n\n${CLEAN.replace('150\n', '150\n,,,\n')}\n\n`],
    ['with other headings', withHeader(' Store Name ,GPS_LATITUDE,gpsLng,Radius (m)')],
    ['with no header', CLEAN.slice(HEADER.length + 1)],
    [
      'with spaces after the commas',
      'lat, lon, name, radius\n48.5, 2.25, Café l’Été, 150\n-33.75, 151.5, "Smith, Ltd", 1500',
    ],
    [
      'with degrees, minutes and seconds',
      `${HEADER}\nCafé l’Été,48°30'0"N,E 2 15,150 m\n"Smith, Ltd",33°45′S,151°30'E,1.5 km`,
    ],
    [
      'with the radius in kilometres',
      'name,lat,lon,radius_km\nCafé l’Été,48.5,2.25,0.15\n"Smith, Ltd",-33.75,151.5,1.5',
    ],
    [
      'with both coordinates in one cell',
      'name,location,radius\nCafé l’Été,"48.5, 2.25",150\n"Smith, Ltd",-33.75 151.5,1500',
    ],
    [
      'with WKT',
      'WKT,name,radius\nPOINT (2.25 48.5 35),Café l’Été,150\nSRID=4326;point z(151.5 -33.75 0),"Smith, Ltd",1500',
    ],
    [
      'as a workbook with a cover sheet',
      workbook({
        Cover: [['Our stores']],
        Stores: [HEADER.split(','), ['Café l’Été', 48.5, 2.25, 150], ['Smith, Ltd', -33.75, 151.5, 1500]],
      }),
    ],
  ])('%s', async (_, content) => {
    const file = await read(content);
    expect(file.rejected).toEqual([]);
    expect(fieldsOf(file)).toEqual(ZONES);
  });
});

test('headings match as whole words, so "platform" is not a latitude', async () => {
  const { mapping } = await read('platform,along,y,x\n4,5,48.5,2.25');
  expect(mapping).toMatchObject({ lat: 'y', lon: 'x' });
});

test('a point with no radius gets 200 m unless a radius is given, and is marked as having none', async () => {
  const file = await read('lat,lon\n48.5,2.25');
  expect(fieldsOf(file)[0].fences[0].radiusMeters).toBe(200);
  expect(file.drafts[0].unsized).toEqual([0]);
  expect(fieldsOf(await read('lat,lon\n48.5,2.25', { radiusMeters: 50 }))[0].fences[0].radiusMeters).toBe(50);
});

test('the caller can correct a guessed column, or leave it out', async () => {
  const file = await read('name,town,lat,lon,radius\nA,Paris,48.5,2.25,9', {
    mapping: { name: 'town', radius: null },
  });
  expect(fieldsOf(file)).toMatchObject([{ name: 'Paris', fences: [{ radiusMeters: 200 }] }]);
  await expect(read(CLEAN, { mapping: { name: 'city' } })).rejects.toThrow('no column “city”');
});

test('a guessed code page is named in a warning, and can be chosen', async () => {
  const content = Buffer.from('name,lat,lon,radius\n\xcc\xe8\xf0,55.5,37.5,9', 'latin1');
  expect((await read(content)).warnings[0]).toContain('windows-1252');
  expect(fieldsOf(await read(content, { encoding: 'windows-1251' }))[0].name).toBe('Мир');
});

test.each([
  ['B,,2.25,100', 'Latitude is missing'],
  ['B,north,2.25,100', 'Latitude “north” is not a number'],
  ['B,148.5,2.25,100', 'look swapped'],
  ['B,2.25 E,48.5 N,100', 'look swapped'],
  ['B,48.5,200,100', 'Longitude 200 is outside'],
  ['B,5411932,448252,100', 'projected'],
  ['B,0,0,100', '0, 0'],
  ['B,48.5,2.25,-5', 'more than 0'],
  ['B,48.5,2.25,big', 'Radius “big”'],
  ['B,48,5,2,25,100', '6 cells but the header has 4'],
])('the row %s is rejected by its number, and the rest are kept', async (line, reason) => {
  const file = await read(`${HEADER}\nA,48.5,2.25,100\n\n${line}\nC,48.6,2.25,100`);
  expect(file.rejected).toEqual([{ row: 4, name: 'B', reason: expect.stringContaining(reason) }]);
  expect(file.drafts).toHaveLength(2);
});

test('a swapped file puts no store in Antarctica, and imports once the caller swaps it', async () => {
  const content = 'name,lat,lon\nDenver,-104.99,39.74\nBoston,-71.06,42.36';
  const file = await read(content);
  expect(file.drafts).toEqual([]);
  expect(file.rejected.map(({ reason }) => reason.includes('swapped'))).toEqual([true, true]);
  const swapped = await read(content, { swapCoordinates: true });
  expect(fieldsOf(swapped).map(({ fences }) => fences[0].center)).toEqual([
    [-104.99, 39.74],
    [-71.06, 42.36],
  ]);
});

test('a table with no position is refused, but a dry run lists its columns', async () => {
  const content = 'name,email address\nA,a@example.com';
  await expect(read(content)).rejects.toThrow('a shape or an address were found');
  expect((await read(content, { dryRun: true })).columns[1]).toEqual({
    name: 'email address',
    samples: ['a@example.com'],
  });
});

test('a quotation mark that would swallow the rows below it stops the import', async () => {
  await expect(read(`${HEADER}\n"A,48.5,2.25,9\nB,48.5,2.25,9`)).rejects.toThrow(
    'Row 2 has a quotation mark',
  );
});

test('a repeated external id is rejected, while repeated names are fine', async () => {
  const file = await read('id,name,lat,lon\n1,Shop,1.5,1.5\n2,Shop,2.5,2.5\n1,Shop,3.5,3.5');
  expect(file.drafts).toHaveLength(2);
  expect(file.rejected).toMatchObject([{ row: 4, reason: 'Row 2 has the same external id, “1”' }]);
});

test("Radar's CSV gives circles and polygons, told apart by tag and external id", async () => {
  const file = await read(
    [
      'description,tag,externalId,type,radius,coordinates,enabled,metadata',
      'Shop,store,1,circle,50,"[-73.97,40.78]",true,{}',
      'Yard,depot,1,polygon,,"[[1,1],[2,1],[2,2],[1,1]]",false,{}',
      'Near,depot,2,isochrone,15,"[-73.97,40.78]",true,{}',
    ].join('\n'),
  );
  expect(file.origin).toBe('radar');
  expect(fieldsOf(file)).toMatchObject([
    {
      name: 'Shop',
      tags: ['store'],
      externalId: '1',
      fences: [{ center: [-73.97, 40.78], radiusMeters: 50 }],
    },
    { name: 'Yard', tags: ['depot'], externalId: '1', enabled: false, fences: [{ type: 'polygon' }] },
  ]);
  expect(file.rejected).toMatchObject([{ row: 4, reason: expect.stringContaining('isochrone') }]);
});

test.each(['POLYGON ((1 1, 2 1, 2 2', 'POINT (1 1), POINT (2 2)', 'LINESTRING (1 1, 2 2x)'])(
  'the broken WKT %s is rejected, not read in part',
  async (wkt) => expect((await read(`name,wkt\nA,"${wkt}"`)).rejected).toHaveLength(1),
);
