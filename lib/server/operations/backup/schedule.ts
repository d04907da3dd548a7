import path from 'node:path';
import type { Logger } from 'pino';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../model/time';
import type { Database, Db, Tx } from '../../platform/db/database';
import { spaceOf } from '../../platform/disk';
import { fileTrouble } from '../../platform/file-trouble';
import { type Repeating, repeat } from '../../platform/jobs';
import type { Settings } from '../../platform/settings';
import { BackupFolder, installationMark } from './folder';
import { type BackupRecord, NO_RECORD, mergeRecords, readRecord, saveRecord } from './record';
import { inTurn } from './turn';

const LOCK = `hashtextextended('hereabouts backup', 0)`;
const FIRST_RETRY_MS = 5 * SECOND_MS;
const LONGEST_RETRY_MS = 15 * MINUTE_MS;

interface Needs {
  settings: Pick<Settings, 'databaseUrl' | 'backupDir' | 'backupEveryHours' | 'backupKeep'>;
  db: Database;
  log: Logger;
  stopping: AbortSignal;
}

export interface BackupProgress extends BackupRecord {
  /** In milliseconds. It is past while one is owed. */
  nextAt: number;
  isRunning: boolean;
}

/** Writes a backup to BACKUP_DIR whenever the last one, by any server, is old enough. */
export class Backups {
  private readonly everyMs: number;
  private readonly job: Repeating | undefined;
  private own = NO_RECORD;
  private folder: BackupFolder | undefined;
  private retry: { at: number; waitMs: number } | undefined;
  private askedAt = 0;
  private isWriting = false;

  constructor(private readonly needs: Needs) {
    const { backupDir, backupEveryHours } = needs.settings;
    this.everyMs = backupEveryHours * HOUR_MS;
    const pauseMs = Math.min(5 * SECOND_MS, Math.max(50, this.everyMs / 20));
    if (backupDir) this.job = repeat(needs.log, 'backups', pauseMs, () => this.tick(backupDir));
  }

  /** Starts one now, unless one is under way here. */
  ask(): void {
    if (this.isWriting) return;
    this.askedAt = Date.now();
    this.retry = undefined;
    this.job?.wake();
  }

  /** The folder has a say too, for a restored database, or a server killed before it could note its file. */
  async progress(db: Db): Promise<BackupProgress> {
    const last = await this.folder?.newest().catch(() => null);
    const noted = await readRecord(db);
    // The embedded database has one server, so a file elsewhere means that BACKUP_DIR has been changed.
    const { databaseUrl, backupDir } = this.needs.settings;
    const hasMoved = !databaseUrl && noted.last && path.dirname(noted.last.file) !== backupDir;
    const record = mergeRecords([hasMoved ? { failure: noted.failure } : noted, this.own, { last }]);
    const lastAt = record.last ? Date.parse(record.last.startedAt) : 0;
    const isAsked = this.askedAt > lastAt;
    const dueAt = record.last && !record.failure && !isAsked ? lastAt + this.everyMs : Date.now();
    const retryAt = record.failure && this.retry?.at;
    return { ...record, nextAt: retryAt ?? dueAt, isRunning: this.isWriting || (isAsked && !retryAt) };
  }

  async stop(): Promise<void> {
    await this.job?.stop();
  }

  private async tick(dir: string): Promise<void> {
    const { db, stopping } = this.needs;
    const folder = (this.folder ??= new BackupFolder(dir, await installationMark(db)));
    const isDue = (await this.progress(db)).nextAt <= Date.now();
    if (stopping.aborted || !(isDue || (await folder.hasLeftovers().catch(() => false)))) return;
    await inTurn(db, { lock: LOCK, signal: stopping }, (tx) => this.takeTurn(tx, folder))
      .catch((error: unknown) => (stopping.aborted ? undefined : this.noteFailure(error)))
      .finally(() => (this.isWriting = false));
  }

  private async takeTurn(tx: Tx, folder: BackupFolder): Promise<void> {
    const { settings, log, stopping } = this.needs;
    // Another server may have written it while this one was making up its mind.
    const { last, nextAt } = await this.progress(tx);
    await folder.removeLeftovers();
    if (nextAt > Date.now()) return;
    this.isWriting = true;
    // Filling the disk in vain would stop a database that shares it.
    const space = await spaceOf(folder.dir);
    if (space && last && space.freeBytes < last.bytes)
      throw new Error('the disk is too full for another of the last one’s size');
    const written = await folder.write(tx, stopping);
    [this.own, this.retry] = [{ last: written, failure: null }, undefined];
    log.info({ file: written.file, bytes: written.bytes }, 'A backup was written and read back');
    // The backup is good whatever comes of these two.
    await folder
      .prune(written, settings.backupKeep)
      .catch((err: unknown) => log.warn({ err }, 'Old backups could not be removed'));
    await saveRecord(tx, this.own).catch((err: unknown) =>
      log.warn({ err }, 'The backup could not be noted in the database'),
    );
  }

  private async noteFailure(error: unknown): Promise<void> {
    const failure = { failedAt: new Date().toISOString(), reason: fileTrouble(error) };
    const waitMs = Math.min(
      this.retry ? 2 * this.retry.waitMs : FIRST_RETRY_MS,
      LONGEST_RETRY_MS,
      this.everyMs,
    );
    [this.own, this.retry] = [
      { ...this.own, failure },
      { at: Date.now() + waitMs, waitMs },
    ];
    this.needs.log.error({ reason: failure.reason }, 'A backup failed, and will be tried again');
    await saveRecord(this.needs.db, { failure });
  }
}
