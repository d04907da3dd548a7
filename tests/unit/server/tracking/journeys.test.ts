import { expect, test } from 'vitest';
import { CommitReader, TURN, packTurn } from '@/lib/server/tracking/storage/commit-codec';
import { Journeys } from '@/lib/server/tracking/storage/journeys';
import { newRecord } from '@/lib/server/tracking/storage/record';
import { decodeTrack } from '@/lib/server/tracking/storage/track-codec';

function moved(deviceId: string, time: number) {
  const fix = { time, lon: time, lat: 1, accuracy: 5, floor: 2 };
  return {
    ...newRecord(deviceId),
    newest: time,
    fix,
    arrivals: [{ observation: { deviceId, time, fix }, isLate: false }],
  };
}

test('each device gets its own fixes in order, though so many must share buckets', () => {
  const ids = Array.from({ length: 4_000 }, (_, index) => `é${Math.imul(index, index * 7_919)}-${index}`);
  const journeys = new Journeys();
  const timeOf = (round: number, index: number) => round * 10_000 + index;
  for (const round of [1, 2, 3]) {
    const records = ids.map((id, index) => moved(id, timeOf(round, index)));
    journeys.add(packTurn(TURN, records, false), round);
  }
  expect(journeys.usedBuckets.length).toBeLessThan(ids.length);
  const told = [...journeys.take(500)].flat().map(({ deviceId, sent, since, first, last, fix }) => {
    const lons = decodeTrack(deviceId, sent).map(({ observation }) => observation.fix.lon);
    return [deviceId, `${lons} ${since} ${first} ${last} ${fix.lon}`];
  });
  const expected = ids.map((id, index) => {
    const [first, second, last] = [1, 2, 3].map((round) => timeOf(round, index));
    return [id, `${[first, second, last]} 1 ${first} ${last} ${last}`];
  });
  expect(told.sort().join('\n')).toBe(expected.sort().join('\n'));
  expect([...journeys.take(500)]).toEqual([]);
});

test('a commit carries a new state to other servers, but sends them to the tables for a new profile', () => {
  const newState = { memory: '{"visits":[],"note":"🎪"}', waiting: null };
  const stated = (id: string) => ({
    ...moved(id, 1),
    newState,
    stateLength: newState.memory.length,
    dueAt: 7,
  });
  const data = packTurn(TURN, [stated('a'), { ...stated('b'), hasNewProfile: true }, moved('c', 1)], true);
  const read = [];
  for (const reader = new CommitReader(data); reader.next();) {
    const record = newRecord(reader.deviceId);
    reader.copyStateTo(record);
    read.push([reader.deviceId, reader.isRewritten, record.dueAt, record.memory.note]);
  }
  expect(read).toEqual([
    ['a', false, 7, '🎪'],
    ['b', true, Infinity, undefined],
    ['c', false, Infinity, undefined],
  ]);
});
