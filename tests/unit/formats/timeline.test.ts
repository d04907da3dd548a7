import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readTracks } from '../../../lib/formats/tracks/read-tracks';
import { bytes, read as readZones } from './fixtures';

const json = (value) => bytes(JSON.stringify(value));
const read = (value) => readTracks(json(value), { deviceId: 'me' });
const at = (minutes) => `2026-05-02T10:${String(minutes).padStart(2, '0')}:00.000+02:00`;
const trailOf = ({ points }) =>
  points.map(({ timestamp, lat, lon }) => `${new Date(timestamp).toISOString().slice(11, 16)} ${lat},${lon}`);

const e7 = (lat, lon) => ({ latitudeE7: lat * 1e7, longitudeE7: lon * 1e7 });
const span = (from, to) => ({ startTime: at(from), endTime: at(to) });
const RECORDS = {
  locations: [
    {
      ...e7(40.5, -3.5),
      timestamp: at(5),
      accuracy: 12,
      deviceTag: 7,
      activity: [{ activity: [{ type: 'ON_BICYCLE' }] }],
    },
    { latitudeE7: 405e6, longitudeE7: 2 ** 32 - 375e5, timestampMs: String(Date.parse(at(0))), deviceTag: 7 },
    { timestamp: at(9) },
  ],
};
const SEMANTIC = {
  timelineObjects: [
    {
      activitySegment: {
        startLocation: e7(40.5, -3.5),
        endLocation: e7(41, -4),
        duration: { startTimestamp: at(0), endTimestamp: at(10) },
        activityType: 'IN_BUS',
        simplifiedRawPath: { points: [{ latE7: 4075e5, lngE7: -375e5, timestamp: at(4) }] },
      },
    },
    { placeVisit: { location: e7(41, -4), duration: { startTimestamp: at(10), endTimestamp: at(45) } } },
  ],
};
const ANDROID = {
  semanticSegments: [
    { ...span(0, 59), timelinePath: [{ point: '40.75°, -3.75°', time: at(4) }] },
    {
      ...span(0, 10),
      activity: {
        start: { latLng: '40.5°, -3.5°' },
        end: { latLng: '41°, -4°' },
        topCandidate: { type: 'IN_BUS' },
      },
    },
    { ...span(10, 45), visit: { topCandidate: { placeLocation: { latLng: '41°, -4°' } } } },
    { ...span(0, 59), timelineMemory: {} },
  ],
  rawSignals: [{ wifiScan: {} }, { position: { LatLng: '41°, -4°', accuracyMeters: 9, timestamp: at(45) } }],
};
const IPHONE = [
  {
    ...span(0, 10),
    activity: { start: 'geo:40.5,-3.5', end: 'geo:41,-4', topCandidate: { type: 'in bus' } },
  },
  { ...span(10, 45), visit: { topCandidate: { placeLocation: 'geo:41,-4' } } },
  { ...span(0, 59), timelinePath: [{ point: 'geo:40.75,-3.75', durationMinutesOffsetFromStartTime: '4' }] },
];

test('Records.json is one device, with old and new times, and overflowed coordinates put right', async () => {
  const file = await read(RECORDS);
  expect(trailOf(file)).toEqual(['08:00 40.5,-3.75', '08:05 40.5,-3.5']);
  expect(file.points[1]).toMatchObject({ deviceId: 'me', accuracy: 12, activity: 'cycling' });
  expect(file).toMatchObject({ rejected: [{ row: 3, reason: 'Latitude is missing' }], warnings: [] });
});

test('the phones of one account stay apart', async () => {
  const { points } = await read({
    locations: [1, 2].map((deviceTag) => ({ ...e7(1, 2), timestamp: at(0), deviceTag })),
  });
  expect(points.map(({ deviceId }) => deviceId)).toEqual(['1', '2']);
});

test.each([
  ['Takeout', json(SEMANTIC)],
  [
    'Takeout’s archive',
    zipSync({ 'Takeout/2026/2026_MAY.json': json(SEMANTIC), 'Takeout/Settings.json': json({}) }),
  ],
  ['Android', json(ANDROID)],
  ['an iPhone', json(IPHONE)],
])('a journey and a stay from %s give the same trail', async (_, content) => {
  const file = await readTracks(content);
  const stay = ['10', '20', '30', '45'].map((minutes) => `08:${minutes} 41,-4`);
  expect(trailOf(file)).toEqual(['08:00 40.5,-3.5', '08:04 40.75,-3.75', ...stay]);
  expect(file.points[0].activity).toBe('vehicle');
  expect(file).toMatchObject({ rejected: [], warnings: [expect.stringContaining('every 10 minutes')] });
});

test('an empty Timeline is refused, and the zone import sends one to replay', async () => {
  await expect(read({ semanticSegments: [] })).rejects.toThrow('no positions');
  await expect(readZones(json(IPHONE))).rejects.toThrow('hereabouts replay');
});
