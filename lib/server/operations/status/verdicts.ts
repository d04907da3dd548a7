import type { Facts, QueueName, Verdict } from '../../../model/status';
import { HOUR_MS, MINUTE_MS } from '../../../model/time';
import { FULL_BELOW_BYTES, type Space } from '../../platform/disk';

const GB = 2 ** 30;
const OK: Verdict = { state: 'ok', problem: null, advice: null };

const saying =
  (state: Verdict['state']) =>
  (problem: string, advice: string): Verdict => ({ state, problem, advice });
const warning = saying('warning');
const wrong = saying('wrong');
export const unknown = saying('unknown');

export function judgeDatabase({ isReadOnly, connections, mostConnections }: Facts<'database'>): Verdict {
  if (isReadOnly)
    return wrong(
      'The database is read-only',
      'Point DATABASE_URL at the primary. Some providers also make a database read-only when its disk is full.',
    );
  if (connections < 0.9 * mostConnections) return OK;
  return warning(
    'The database is nearly out of connections',
    'Raise max_connections, or close other programs’ connections. Each server needs up to 25.',
  );
}

const MAKE_ROOM =
  'Free space on that disk or enlarge it; the server needs no restart. Delete nothing in the database’s own folder. Keeping positions and events for less time slows the growth.';

/** `space` is null for an external database, of which only its refusals are known. */
export function judgeDatabaseDisk(space: Space | null, msSinceOutOfDisk: number): Verdict {
  const hasRefused = msSinceOutOfDisk < 5 * MINUTE_MS;
  if (space ? space.freeBytes < FULL_BELOW_BYTES : msSinceOutOfDisk < MINUTE_MS)
    return wrong('The database’s disk is full', MAKE_ROOM);
  if (hasRefused) return warning('The database ran out of disk space in the last 5 minutes', MAKE_ROOM);
  if (!space)
    return unknown(
      'The free space cannot be seen from here',
      'Watch the disk of an external database where it runs.',
    );
  const isLow = space.freeBytes < Math.max(GB, Math.min(space.totalBytes / 20, 10 * GB));
  return isLow ? warning('The database’s disk is low on space', MAKE_ROOM) : OK;
}

export function judgeBackupDisk(space: Space | null, lastBytes: number): Verdict {
  if (!space)
    return unknown('The backup folder cannot be read', 'Check that BACKUP_DIR exists and is mounted.');
  const advice =
    'Free space there, or set BACKUP_DIR to a larger disk. It must hold one more backup than BACKUP_KEEP.';
  if (space.freeBytes <= lastBytes) return wrong('There is no room for another backup', advice);
  const isLow = space.freeBytes < Math.max(2 * lastBytes, FULL_BELOW_BYTES);
  return isLow ? warning('The backup disk is low on space', advice) : OK;
}

/** `facts` is null without BACKUP_DIR. */
export function judgeBackups(facts: Facts<'backups'> | null, isOnlyServer: boolean, now: number): Verdict {
  if (!facts)
    return warning(
      'No backups are set up',
      'Start the server with BACKUP_DIR set to a folder, best on another disk, unless you back the database up another way.',
    );
  const { last, failure, everyHours, nextAt } = facts;
  if (failure)
    return wrong(
      `The last backup failed: ${failure.reason}`,
      'Check that BACKUP_DIR is a folder with room that the server can write to. It is tried again by itself, and older backups are kept.',
    );
  if (last && now - Date.parse(nextAt) > Math.max(HOUR_MS, (everyHours * HOUR_MS) / 4))
    return warning(
      'A backup is overdue',
      'If it does not finish soon, look in the log of each server, and check that BACKUP_DIR answers.',
    );
  if (last && !last.isHere && isOnlyServer)
    return warning(
      'The last backup is no longer in its folder',
      'Unless you moved it yourself, back up now, and check that BACKUP_DIR outlasts a restart.',
    );
  return last ? OK : unknown('There is no backup yet', 'The first is being written.');
}

export function judgeExports({ last, failure, nextAt }: Facts<'exports'>, now: number): Verdict {
  if (failure)
    return wrong(
      `The last export failed: ${failure.reason}`,
      'Check that EXPORT_DIR is a folder with room that the server can write to. It is tried again by itself, and the files that are there stay whole.',
    );
  if (!last) return unknown('There is no export yet', 'The first is being written.');
  if (now - Date.parse(nextAt) < 6 * HOUR_MS) return OK;
  return warning(
    'The export is overdue',
    'If it does not finish soon, look in the log of each server, and check that EXPORT_DIR answers.',
  );
}

export function judgeIngest({ refusedRequests, observationsPerSecond }: Facts<'ingest'>): Verdict {
  if (refusedRequests === 0) return OK;
  const advice =
    'Look at the database and its disk first. If they are well, more is arriving than can be stored: give the database more power, or add a server. The SDK sends again what was turned away.';
  return observationsPerSecond > 0
    ? warning('Some positions were turned away in the last minute', advice)
    : wrong('Positions are being turned away', advice);
}

const QUEUES: Record<QueueName, { what: string; advice: string }> = {
  push: {
    what: 'Push messages',
    advice:
      'Send a test from the app’s Push settings, and check that the server can reach the push services.',
  },
  mail: {
    what: 'E-mails',
    advice: 'Check SMTP_URL and the mail server, then send yourself a test from General.',
  },
  webhooks: { what: 'Webhook messages', advice: 'Open the app’s webhooks to see what the receiver answers.' },
};

export function judgeQueue(name: QueueName, { failing, oldestAt }: Facts<QueueName>, now: number): Verdict {
  const { what, advice } = QUEUES[name];
  const isLate = oldestAt !== null && now - Date.parse(oldestAt) > 15 * MINUTE_MS;
  if (failing > 0 && isLate) return wrong(`${what} have been stuck for over 15 minutes`, advice);
  if (failing > 0) return warning(`${what} have failed, and are being tried again`, advice);
  return isLate
    ? warning(`${what} are over 15 minutes behind`, `More are being made than the receiver takes. ${advice}`)
    : OK;
}
