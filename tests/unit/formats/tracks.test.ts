import { expect, test } from 'vitest';
import { readTracks } from '../../../lib/formats/tracks/read-tracks';
import { bytes } from './fixtures';

const read = (content, options?) => readTracks(bytes(content), options);
const timesOf = ({ points }) => points.map(({ timestamp }) => new Date(timestamp).toISOString());
const at = (time) => `device,time,lat,lon\nbus,${time},30.5,-97.5`;

test('rows come back in time order, and a bad one is rejected by its number', async () => {
  const { points, rejected } = await read(
    'vehicle_id,timestamp,latitude,longitude,speed (km/h)\nb,1780315260,30.5,-97.5,36\na,1780315200,30.6,-97.6,\na,soon,30.6,-97.6,',
  );
  expect(points).toMatchObject([
    { deviceId: 'a', timestamp: 1_780_315_200_000, lat: 30.6, lon: -97.6, speed: undefined },
    { deviceId: 'b', speed: 10 },
  ]);
  expect(rejected).toEqual([{ row: 4, reason: expect.stringContaining('“soon”') }]);
});

test.each([
  '2026-06-21T09:30:00-05:00',
  '2026/06/21 14:30',
  '21.06.2026 14:30:00',
  '6/21/26 2:30 PM',
  '1782052200000',
  '1782052200000000',
  '202606211430',
  '20260621143000000',
  '20260621T163000+0200',
  '2026:06:21 14:30:00',
  '2026-06-21 14.30.00',
  '21-JUN-26 2:30:00 p.m.',
  '21/Jun/2026:16:30:00 +0200',
  '"Sunday, June 21st, 2026 at 10:30 AM EDT"',
  'Sun Jun 21 14:30:00 UTC 2026',
  'Sun Jun 21 2026 16:30:00 GMT+0200 (Central European Summer Time)',
  '21. Juni 2026 14:30',
  '46194.6041667',
])('the time %s is understood', async (time) =>
  expect(timesOf(await read(at(time)))).toEqual(['2026-06-21T14:30:00.000Z']),
);

test('a date that could be read two ways is refused until the order is given', async () => {
  await expect(read(at('01/02/2026 10:00'))).rejects.toThrow('day or its month first');
  expect(timesOf(await read(at('01/02/2026 10:00'), { dateOrder: 'dmy' }))).toEqual([
    '2026-02-01T10:00:00.000Z',
  ]);
});

test('a time with no zone is UTC with a warning, unless a zone is given', async () => {
  const content = 'device,date,time,lat,lon\nbus,2026-06-21,14:30,30.5,-97.5';
  expect((await read(content)).warnings).toEqual(['Times with no time zone were read as UTC (row 2).']);
  expect(timesOf(await read(content, { timeZone: 'America/Chicago' }))).toEqual(['2026-06-21T19:30:00.000Z']);
});

test('a GPX track is one device, and a route with no times is refused', async () => {
  const gpx = (inner) =>
    `<gpx><trk><trkseg><trkpt lat="45.5" lon="13.5">${inner}</trkpt></trkseg></trk></gpx>`;
  const { points } = await read(gpx('<time>2026-06-21T14:30:00Z</time>'), { deviceId: 'run' });
  expect(points).toMatchObject([{ deviceId: 'run', lat: 45.5, lon: 13.5, timestamp: 1_782_052_200_000 }]);
  await expect(read(gpx(''))).rejects.toThrow('no times');
});

test.each([
  '31 Jun 2026 10:00',
  '21 Jun 2026 10:00 IST',
  '21 Jui 2026 10:00',
  '2026-06-21',
  '20260621',
  '46194',
  '12.5',
])('the time %s is rejected, not guessed at', async (time) =>
  expect((await read(at(time))).rejected).toHaveLength(1),
);

test.each(['46194,14:30', '20260621,143000', '21 Jun 2026,0.6041667', '2026-06-21T00:00:00,2:30 pm'])(
  'the date and time %s are joined',
  async (cells) =>
    expect(timesOf(await read(`date,time,lat,lon\n${cells},1,2`))).toEqual(['2026-06-21T14:30:00.000Z']),
);

const devicesIn = async (heading, cells, options?) => {
  const rows = cells.map((cell, index) => `${cell},2026-06-21T14:3${index}:00Z,1.5,2.5`);
  const { points, warnings } = await read([`${heading},time,lat,lon`, ...rows].join('\n'), options);
  return [[...new Set(points.map(({ deviceId }) => deviceId))], warnings.join(' ')];
};

test('an id that only numbers the rows is not the device, unless it is chosen', async () => {
  const numbers = expect.stringContaining('only numbers the rows');
  expect(await devicesIn('ID', [101, 104, 109])).toEqual([['track'], numbers]);
  expect(await devicesIn('id,name', ['1,a', '2,b', '3,a'])).toEqual([['a', 'b'], numbers]);
  expect(await devicesIn('id', [1, 2, 1])).toEqual([['1', '2'], '']);
  expect(await devicesIn('device_id', [1, 2])).toEqual([['1', '2'], '']);
  expect(await devicesIn('id', [1, 2], { mapping: { deviceId: 'id' } })).toEqual([['1', '2'], '']);
});

test('ids that look the same are one device, and ids that only look alike bring a warning', async () => {
  const same = ['café 2', 'cafe\u0301\u202f2', 'café  2\u200b'];
  expect(await devicesIn('device', same)).toEqual([['café 2'], '']);
  expect(await devicesIn('device', ['Bus', 'bus'])).toEqual([
    ['Bus', 'bus'],
    expect.stringContaining('look alike'),
  ]);
});
