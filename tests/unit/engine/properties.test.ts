import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inTimeOrder } from '@/lib/engine/order';
import { startRun } from '@/lib/engine/run';
import { blankProfile, newDevice } from '@/lib/engine/state';
import { step } from '@/lib/engine/step';
import { sweep } from '@/lib/engine/sweep';
import { circle, point } from '../../support/places';
import { START, rulesOf } from './world';

const uuid = 'f7826da6-4fa2-4e98-8024-bc5b71e0893e';

const description = {
  app: { presenceTimeoutSeconds: 600, notificationCooldownSeconds: 20 },
  beacons: [{ uuid }],
  zones: [
    { fences: [circle(), circle(120, 0, 60)], retriggerSeconds: 200 },
    {
      fences: [{ type: 'rectangle', southWest: point(-200, -50), northEast: point(0, 150) }],
      checkOut: false,
      retriggerSeconds: 90,
    },
    {
      fences: [{ type: 'polygon', rings: [[point(50, -200), point(250, 0), point(50, 200)]] }],
      beaconIds: ['1'],
      passThrough: true,
    },
    { fences: [{ type: 'geoline', points: [point(-100, -300), point(0, 0), point(-100, 300)] }] },
  ],
  segments: [{ filters: [{ filterType: 'VISITS', regionId: '1', minVisits: 2, withinSeconds: 900 }] }],
  campaigns: [
    { limits: { maxEvents: 3 } },
    { kind: 'listening', trigger: { type: 'exit' }, limits: { minEvents: 2, cooldownSeconds: 100 } },
    { trigger: { type: 'dwell', dwellSeconds: 45 }, audience: { segmentId: '1' } },
    { kind: 'listening', trigger: { type: 'dwell', dwellAfter: 'exit', dwellSeconds: 70 } },
    { kind: 'listening', conditions: { fenceShare: { percent: 100, withinSeconds: 400 } } },
  ],
};
const plain = rulesOf(description);
// So slow a limit that many of these fixes are held.
const filtered = rulesOf({
  ...description,
  app: { ...description.app, noiseFilter: { maxSpeedMetersPerSecond: 6, confirmExitSeconds: 40 } },
});
let rules = plain;

const meters = fc.integer({ min: -300, max: 300 });
const move = fc.record({
  gapSeconds: fc.oneof(
    { arbitrary: fc.integer({ min: 1, max: 90 }), weight: 9 },
    { arbitrary: fc.integer({ min: 250, max: 900 }), weight: 1 },
  ),
  east: meters,
  north: meters,
  accuracy: fc.constantFrom(0, 10, 60, 400),
  kind: fc.constantFrom('fix', 'fix', 'fix', 'beacon', 'both', 'heartbeat'),
});

const track = fc.array(move, { minLength: 5, maxLength: 60, size: 'max' }).map((moves) => {
  let time = START;
  return moves.map(({ gapSeconds, east, north, accuracy, kind }) => {
    const [lon, lat] = point(east, north);
    time += gapSeconds * 1_000;
    if (kind === 'heartbeat') return { deviceId: 'a', time };
    const fix = kind === 'beacon' ? undefined : { time, lon, lat, accuracy };
    return {
      deviceId: 'a',
      time,
      fix,
      sightings: kind === 'fix' ? undefined : [{ uuid, rssi: -60 - accuracy / 20 }],
    };
  });
});

/** Sends the batches. Between them the device goes through JSON, and its memory is stored only if it said that it changed. */
function send(batches, beforeBatch = () => undefined) {
  const run = startRun(rules, null);
  let device = newDevice(blankProfile('a'));
  for (const batch of batches) {
    const stored = JSON.stringify(device.memory);
    beforeBatch(run, device, batch);
    for (const observation of inTimeOrder(batch)) step(run, device, observation);
    device = {
      ...device,
      changed: false,
      memory: JSON.parse(device.changed ? JSON.stringify(device.memory) : stored),
    };
  }
  return { events: run.events, rulings: run.rulings, deliveries: run.deliveries, memory: device.memory };
}

/** Without the noise filter, and then with it. */
function holds(...args) {
  for (rules of [plain, filtered]) fc.assert(fc.property(...args), { seed: 20_260_601, numRuns: 100 });
}

test('entries and exits alternate, never go back in time, and add up to the dwell time', () => {
  holds(track, (observations) => {
    const { events, memory } = send([observations]);
    for (const zoneId of ['1', '2', '3']) {
      const turns = events.filter(
        (event) => event.zoneId === zoneId && (event.type === 'enter' || event.type === 'exit'),
      );
      turns.forEach((event, index) => {
        expect(event.type).toBe(index % 2 ? 'exit' : 'enter');
        expect(event.time).toBeGreaterThanOrEqual(turns[index - 1]?.time ?? 0);
        if (index % 2) expect(event.dwellMs).toBe(event.time - turns[index - 1].time);
      });
      expect(memory.visits.filter((visit) => visit.zoneId === zoneId)).toHaveLength(turns.length % 2);
    }
  });
});

test('how a sorted track is cut into batches changes nothing, nor does the order within a batch', () => {
  holds(track, fc.integer({ min: 1, max: 7 }), (observations, size) => {
    const batches = [];
    for (let start = 0; start < observations.length; start += size)
      batches.push(observations.slice(start, start + size).reverse());
    expect(send(batches)).toEqual(send([observations]));
  });
});

test('sending a track twice changes nothing', () => {
  holds(track, (observations) => {
    const once = send([observations]);
    expect(send([observations, observations])).toEqual(once);
    expect(send([[...observations, ...observations]])).toEqual(once);
  });
});

test('a live device, swept between its fixes, gives what its replay gives', () => {
  holds(track, (observations) => {
    const live = send(
      observations.map((observation) => [observation]),
      (run, device, [next]) => sweep(run, device, device.newest, next.time - 1),
    );
    expect(live).toEqual(send([observations]));
  });
});

test('no track beats a maximum or the app’s cooldown', () => {
  holds(track, (observations) => {
    const { deliveries } = send([observations]);
    expect(deliveries.filter(({ campaignId }) => campaignId === '1').length).toBeLessThanOrEqual(3);
    const times = deliveries
      .filter(({ kind }) => kind === 'notification')
      .map(({ timestamp }) => Date.parse(timestamp));
    times.slice(1).forEach((time, index) => expect(time - times[index]).toBeGreaterThanOrEqual(20_000));
  });
});
