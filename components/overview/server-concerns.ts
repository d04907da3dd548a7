import type { Status } from '@/lib/model/status';
import type { Concern } from './concerns';

/**
 * Left to the status page are having no BACKUP_DIR, which may be a choice, and a queue's passing failures. Webhooks have
 * their own concerns, in their own app.
 */
export function serverConcerns(status: Status): Concern[] {
  const { database, databaseDisk, backupDisk, backups, exports, ingest, push, mail } = status;
  const queues = [push, mail].filter(({ state }) => state === 'wrong');
  return [database, databaseDisk, backups.facts && backups, backupDisk, exports, ingest, ...queues].flatMap(
    (check) =>
      check?.problem && check.state !== 'unknown'
        ? {
            title: check.problem,
            detail: 'This concerns the whole server. See what to do.',
            path: '/settings/status',
            isUrgent: check.state === 'wrong',
          }
        : [],
  );
}
