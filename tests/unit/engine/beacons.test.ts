import { expect, test } from 'vitest';
import { dueAt } from '@/lib/engine/sweep';
import { circle } from '../../support/places';
import { timeOf, world } from './world';

const uuid = 'f7826da6-4fa2-4e98-8024-bc5b71e0893e';
const till = { uuid, major: 1, minor: 2 };

function shop(beacon = {}, zone = {}, app = {}) {
  return world({
    app,
    beacons: [{ ...till, txPower: -59, ...beacon }],
    zones: [{ fences: [], beaconIds: ['1'], ...zone }],
  });
}

const nearOnly = { entryBands: { from: 'immediate', to: 'near' } };

test('a zone is entered within its bands, and left only when the beacon is not heard at all', () => {
  const w = shop({}, nearOnly)
    .hears(0, { ...till, band: 'far' })
    .hears(10, { ...till, band: 'near' });
  w.hears(40, { ...till, band: 'high_far' }).waitUntil(70);
  expect(w.events()).toEqual(['enter@10']);
  expect(w.waitUntil(71).events()).toEqual(['enter@10', 'exit@70']);
});

test('strength is smoothed, so one strong reading does not enter', () => {
  const w = shop({}, nearOnly)
    .hears(0, { ...till, rssi: -90 })
    .hears(1, { ...till, rssi: -60 });
  expect(w.events()).toEqual([]);
  expect(
    w
      .hears(2, { ...till, rssi: -60 })
      .hears(3, { ...till, rssi: -60 })
      .events(),
  ).toEqual(['enter@3']);
});

test('distance depends on TxPower and on the app’s bands', () => {
  const enters = (beacon, app?) =>
    shop(beacon, nearOnly, app)
      .hears(0, { ...till, rssi: -75 })
      .events().length;
  const wide = { beaconBands: { immediate: 1, near: 8, mediumFar: 20, far: 40 } };
  expect([enters({}), enters({ txPower: -70 }), enters({}, wide)]).toEqual([0, 1, 1]);
});

test('the phone can report leaving', () => {
  expect(shop().hears(0, till).hears(5, { uuid, left: true }).events()).toEqual(['enter@0', 'exit@5']);
});

test('no minor matches the whole major, and no major the whole UUID', () => {
  const enters = (beacon, heard) =>
    shop(beacon)
      .hears(0, { uuid, ...heard })
      .events().length;
  expect(enters({}, { major: 1, minor: 3 })).toBe(0);
  expect(enters({ minor: null }, { major: 1, minor: 3 })).toBe(1);
  expect(enters({ minor: null }, { major: 11, minor: 3 })).toBe(0);
  expect(enters({ major: null, minor: null }, { major: 9, minor: 9 })).toBe(1);
});

test('a region holds while any beacon in it is heard, and two heard at one time both count', () => {
  const other = { ...till, minor: 3 };
  const w = shop({ major: null, minor: null })
    .hears(0, till)
    .hears(0, other)
    .hears(1, { ...till, left: true });
  expect(w.events()).toEqual(['enter@0']);
});

test('a MAC address matches in any case and with any separator', () => {
  expect(shop({ mac: 'aa-bb-cc-00-11-22' }).hears(0, { mac: 'AABB.CC00.1122' }).events()).toEqual([
    'enter@0',
  ]);
});

test('a beacon holds the visit whatever GPS says', () => {
  const w = shop({}, { fences: [circle()] })
    .at(0)
    .hears(1, till)
    .at(2, 900, { accuracy: 5 });
  expect(w.waitUntil(60).events()).toEqual(['enter@0', 'exit@31']);
});

test('a phone whose clock is slow does not lose its beacon between sightings', () => {
  const { run, device } = shop().hears(0, till);
  expect(dueAt(run.rules, device, timeOf(120))).toBe(timeOf(150) + 1);
});
