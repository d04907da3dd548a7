import { expect, test } from 'vitest';
import { mergeRecords } from '@/lib/server/operations/schedule/record';
import {
  judgeBackupDisk,
  judgeBackups,
  judgeDatabase,
  judgeDatabaseDisk,
  judgeIngest,
  judgeQueue,
} from '@/lib/server/operations/status/verdicts';

const NOW = Date.parse('2026-06-01T12:00:00Z');
const ago = (minutes: number) => new Date(NOW - minutes * 60_000).toISOString();
const gb = (free: number, total: number) => ({ freeBytes: free * 2 ** 30, totalBytes: total * 2 ** 30 });
const backups = (facts, isOnlyServer = true) =>
  judgeBackups({ everyHours: 24, last: { isHere: true }, nextAt: ago(-60), ...facts }, isOnlyServer, NOW);

test.each([
  ['a read-only database', 'wrong', judgeDatabase({ isReadOnly: true })],
  ['95 connections of 100', 'warning', judgeDatabase({ connections: 95, mostConnections: 100 })],
  ['20 connections of 100', 'ok', judgeDatabase({ connections: 20, mostConnections: 100 })],
  ['10 MB free', 'wrong', judgeDatabaseDisk(gb(0.01, 10), Infinity)],
  ['4 GB free of 100', 'warning', judgeDatabaseDisk(gb(4, 100), Infinity)],
  ['40 GB free of 1,000', 'ok', judgeDatabaseDisk(gb(40, 1_000), Infinity)],
  ['a disk that has just been freed', 'warning', judgeDatabaseDisk(gb(40, 100), 1_000)],
  ['an unseen disk that refused a write', 'wrong', judgeDatabaseDisk(null, 1_000)],
  ['an unseen disk', 'unknown', judgeDatabaseDisk(null, Infinity)],
  ['no room for a backup', 'wrong', judgeBackupDisk(gb(1, 10), 2 ** 31)],
  ['room for one backup', 'warning', judgeBackupDisk(gb(3, 10), 2 ** 31)],
  ['a backup 7 hours late', 'warning', backups({ nextAt: ago(420) })],
  ['a backup that has gone', 'warning', backups({ last: { isHere: false } })],
  ['a backup that another server may hold', 'ok', backups({ last: { isHere: false } }, false)],
  ['no backup yet', 'unknown', backups({ last: null })],
  ['some requests refused', 'warning', judgeIngest({ refusedRequests: 1, observationsPerSecond: 9 })],
  ['all requests refused', 'wrong', judgeIngest({ refusedRequests: 1, observationsPerSecond: 0 })],
  ['a queue that is far behind', 'warning', judgeQueue('push', { failing: 0, oldestAt: ago(20) }, NOW)],
])('%s is judged %s, with advice unless all is well', (_case, expected, { state, problem, advice }) => {
  expect([state, Boolean(problem), Boolean(advice)]).toEqual([
    expected,
    expected !== 'ok',
    expected !== 'ok',
  ]);
});

test('the newest backup counts, unless it is from the future, and ends the failures before it', () => {
  const [older, newer, future] = [60, 10, -600].map((minutes) => ({ last: { startedAt: ago(minutes) } }));
  const failed = { failure: { failedAt: ago(30) } };
  expect(mergeRecords([older, failed, future], new Date(NOW))).toEqual({ ...older, ...failed });
  expect(mergeRecords([newer, failed, older], new Date(NOW))).toEqual({ ...newer, failure: null });
});
