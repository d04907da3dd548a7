import { expect, test } from 'vitest';
import { readTracks } from '../../../lib/formats/tracks';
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
