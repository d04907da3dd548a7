import type { Logger } from 'pino';
import { MINUTE_MS, SECOND_MS } from '../../../model/time';
import type { Database, Db, Tx } from '../../platform/db/database';
import { fileTrouble } from '../../platform/file-trouble';
import { type Repeating, repeat } from '../../platform/jobs';
import {
  NO_RECORD,
  type Run,
  type RunRecord,
  type StateTable,
  mergeRecords,
  readRecord,
  saveRecord,
} from './record';
import { inTurn } from './turn';

const FIRST_RETRY_MS = 5 * SECOND_MS;
const LONGEST_RETRY_MS = 15 * MINUTE_MS;

export interface ScheduleNeeds {
  db: Database;
  log: Logger;
  stopping: AbortSignal;
}

/** Long work that one server does for all, now and then. */
export interface Task<Done extends Run> {
  /** Names it in the log. */
  name: string;
  table: StateTable;
  lock: string;
  everyMs: number;
  /** When the next run is owed. */
  dueAfter(last: Done): number;
  /** What to believe of the database's record, and any other. */
  accounts?(noted: RunRecord<Done>, db: Db): Promise<Partial<RunRecord<Done>>[]>;
  /** What a run that was killed leaves behind is removed at once, whether or not another is due. */
  leftovers?: { exist(): Promise<boolean>; remove(): Promise<void> };
  run(tx: Tx, last: Done | null): Promise<Done>;
}

export interface Progress<Done extends Run> extends RunRecord<Done> {
  /** In milliseconds. It is past while one is owed. */
  nextAt: number;
  isRunning: boolean;
}

/** Runs a task whenever its last run, by any server, is old enough, and tries again when it fails. */
export class Schedule<Done extends Run> {
  private readonly job: Repeating;
  private own: RunRecord<Done> = NO_RECORD;
  private retry: { at: number; waitMs: number } | undefined;
  private askedAt = 0;
  private isWorking = false;

  constructor(
    private readonly needs: ScheduleNeeds,
    private readonly task: Task<Done>,
  ) {
    const pauseMs = Math.min(5 * SECOND_MS, Math.max(50, task.everyMs / 20));
    this.job = repeat(needs.log, task.name, pauseMs, () => this.tick());
  }

  /** Starts a run now, unless one is under way here. */
  ask(): void {
    if (this.isWorking) return;
    this.askedAt = Date.now();
    this.retry = undefined;
    this.job.wake();
  }

  async progress(db: Db): Promise<Progress<Done>> {
    const noted = await readRecord<Done>(db, this.task.table);
    const record = mergeRecords([this.own, ...((await this.task.accounts?.(noted, db)) ?? [noted])]);
    const isAsked = this.askedAt > (record.last ? Date.parse(record.last.startedAt) : 0);
    const dueAt = record.last && !record.failure && !isAsked ? this.task.dueAfter(record.last) : Date.now();
    const retryAt = record.failure && this.retry?.at;
    return { ...record, nextAt: retryAt ?? dueAt, isRunning: this.isWorking || (isAsked && !retryAt) };
  }

  stop(): Promise<void> {
    return this.job.stop();
  }

  private async tick(): Promise<void> {
    const { db, stopping } = this.needs;
    const isDue = (await this.progress(db)).nextAt <= Date.now();
    if (stopping.aborted || !(isDue || (await this.task.leftovers?.exist().catch(() => false)))) return;
    await inTurn(db, { lock: this.task.lock, signal: stopping }, (tx) => this.takeTurn(tx))
      .catch((error: unknown) => (stopping.aborted ? undefined : this.noteFailure(error)))
      .finally(() => (this.isWorking = false));
  }

  private async takeTurn(tx: Tx): Promise<void> {
    const { name, table, leftovers } = this.task;
    // Another server may have done it while this one was making up its mind.
    const { last, nextAt } = await this.progress(tx);
    await leftovers?.remove();
    if (nextAt > Date.now()) return;
    this.isWorking = true;
    [this.own, this.retry] = [{ last: await this.task.run(tx, last), failure: null }, undefined];
    // The run is good whatever comes of this.
    await saveRecord(tx, table, this.own).catch((err: unknown) =>
      this.needs.log.warn({ err }, `The ${name} could not be noted in the database`),
    );
  }

  private async noteFailure(error: unknown): Promise<void> {
    const { name, table, everyMs } = this.task;
    const failure = { failedAt: new Date().toISOString(), reason: fileTrouble(error) };
    const waitMs = Math.min(this.retry ? 2 * this.retry.waitMs : FIRST_RETRY_MS, LONGEST_RETRY_MS, everyMs);
    this.own = { ...this.own, failure };
    this.retry = { at: Date.now() + waitMs, waitMs };
    this.needs.log.error({ reason: failure.reason }, `The ${name} failed, and will be tried again`);
    await saveRecord(this.needs.db, table, { failure });
  }
}
