import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { SECOND_MS } from '../../../model/time';
import { type Database, transaction } from '../../platform/db/database';
import { type Stop, repeat } from '../../platform/jobs';
import { logFailure } from '../../platform/log';
import { notFound, pending, unavailable } from '../../platform/problem';
import type { Span } from './calendar';
import { type Cursor, backlogOf, hasWork, readCursors, shareDone } from './cursor';
import { daysToSummarise, storeDay } from './days';
import { DeviceNumbers } from './device-numbers';
import { History } from './history';
import { step, withRollups } from './step';

const PAUSE_MS = 30 * SECOND_MS;
/** After a step that nobody waits for, it rests this many times as long: briefly as a server starts, and then for long. */
const [FIRST_REST, REST] = [1, 24];
const LOG_EVERY_MS = 5 * SECOND_MS;
/** Rows that take about a second to roll up. Fewer are not worth telling anyone about. */
export const LONG_BACKLOG = 300_000;

const ALL_TIME = { start: 0, end: Infinity };

/** Keeps every app's rollups up with its history, and opens them to reports. */
export class Rollups {
  /** A report waits this long for the rollups. It is less than proxies wait for a reply. */
  patienceMs = 25 * SECOND_MS;
  /** By app, the end of the line of callers that are catching it up. */
  private readonly lines = new Map<string, Promise<unknown>>();
  /** By app, while it is a long way behind. */
  private readonly loggedAt = new Map<string, number>();

  constructor(
    private readonly db: Database,
    private readonly log: Logger,
    private readonly stopping: AbortSignal,
  ) {}

  /** Rolls up all that was committed before the call, at full speed, with the summaries of the days in `span`. */
  catchUp(appId: string, span?: Span): Promise<void> {
    const done = (this.lines.get(appId) ?? Promise.resolve()).then(async () => {
      const steps = this.steps(appId, span);
      while (!(await steps.next()).done)
        if (this.stopping.aborted) throw unavailable('The server is stopping.');
    });
    const line = done
      .catch(() => undefined)
      .then(() => this.lines.get(appId) === line && this.lines.delete(appId)) as Promise<unknown>;
    this.lines.set(appId, line);
    return done;
  }

  /** Runs `work` on one snapshot of the rollups, which holds all that was committed before the call. */
  async read<Result>(
    db: Database,
    appId: string,
    span: Span | undefined,
    work: (history: History) => Promise<Result>,
  ): Promise<Result> {
    const waiting = new AbortController();
    const timeUp = sleep(this.patienceMs, true, { signal: waiting.signal });
    const isLate = await Promise.race([this.catchUp(appId, span), timeUp]).finally(() => waiting.abort());
    return transaction(db, async (tx) => {
      await tx.$client.query(
        'set transaction isolation level repeatable read, read only; set local jit = off; set local work_mem = "64MB"',
      );
      const [cursor] = await readCursors(tx, appId);
      if (!cursor) throw notFound('app');
      if (!isLate) return work(await History.open(tx, cursor));
      const detail = `Reports are being prepared from this app’s history, and are ${percentOf(cursor)}% done. Ask again shortly.`;
      throw pending(detail);
    });
  }

  /** Rolls up in the background, so that reports find little left to do. Apps take turns, a step at a time. */
  start(): Stop {
    const { db, log, stopping } = this;
    const turns = new Map<string, AsyncGenerator<void>>();
    let [lookedAt, rest] = [-Infinity, FIRST_REST];
    return repeat(log, 'rollups', PAUSE_MS, async () => {
      if (turns.size === 0 || performance.now() - lookedAt > PAUSE_MS) {
        // A server that was stopped may have packed everything, and not yet summarised it.
        const isFirst = lookedAt === -Infinity;
        for (const cursor of await readCursors(db))
          if (!turns.has(cursor.appId) && (hasWork(cursor) || (isFirst && cursor.event.last > 0)))
            turns.set(cursor.appId, this.steps(cursor.appId, ALL_TIME));
        lookedAt = performance.now();
      }
      for (const [appId, steps] of turns) {
        if (stopping.aborted) return false;
        const startedAt = performance.now();
        // A report is at it already, and this would only add to its wait.
        if (this.lines.has(appId)) await sleep(SECOND_MS, null, { signal: stopping }).catch(() => null);
        else {
          const next = await steps
            .next()
            .catch((err: unknown) =>
              logFailure(log, { err, appId }, 'Rolling up history failed, and will be tried again'),
            );
          if (!next || next.done) turns.delete(appId);
          const restMs = Math.min(PAUSE_MS, rest * (performance.now() - startedAt));
          await sleep(restMs, null, { signal: stopping }).catch(() => null);
        }
      }
      if (turns.size === 0) rest = REST;
      return turns.size > 0;
    }).stop;
  }

  /** Pauses after each transaction. */
  private async *steps(appId: string, span?: Span): AsyncGenerator<void> {
    const { db } = this;
    const [goal] = await readCursors(db, appId);
    if (!goal) return;
    const numbers = new DeviceNumbers();
    const advance = (): Promise<boolean | null> =>
      withRollups(db, appId, (tx, cursor) => {
        this.logProgress(cursor);
        return step(tx, cursor, goal, numbers);
      });
    if (hasWork(goal)) while (await advance()) yield;
    for (const day of span ? await daysToSummarise(db, goal, span) : []) {
      await withRollups(db, appId, async (tx, cursor) => {
        if (cursor.timeZone === goal.timeZone) await storeDay(await History.open(tx, cursor), day);
      });
      yield;
    }
  }

  private logProgress(cursor: Cursor): void {
    const { appId } = cursor;
    const [rowsLeft, loggedAt] = [backlogOf(cursor), this.loggedAt.get(appId)];
    if (rowsLeft < LONG_BACKLOG) {
      if (this.loggedAt.delete(appId)) this.log.info({ appId }, 'Reports have caught up with history');
    } else if (Date.now() - (loggedAt ?? 0) >= LOG_EVERY_MS) {
      this.loggedAt.set(appId, Date.now());
      this.log.info({ appId, percent: percentOf(cursor), rowsLeft }, 'Preparing reports from history');
    }
  }
}

const percentOf = (cursor: Cursor): number => Math.min(99, Math.floor(100 * shareDone(cursor)));
