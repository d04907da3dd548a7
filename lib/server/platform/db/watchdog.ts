import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import type { Logger } from 'pino';
import { MINUTE_MS } from '../../../model/time';
import { isDatabaseDiskFull } from '../disk';
import type { Connection } from './connection';
import type { Connections } from './connections';
import { DeadLinks } from './dead-links';
import { errorCode } from './errors';

const TICK_MS = 1_000;
/** Counted in ticks and not by the clock, so that a pause of this process is not blamed on the database. */
const GIVE_UP_SECONDS = 10;
const HEALTH_PATIENCE_MS = 3_000;

const END_BACKENDS = `select pg_terminate_backend(pid) from pg_stat_activity
  where split_part(application_name, ' ', 1) = any($1)`;

/** A refusal, such as of one connection too many, shows a database that is there, unless it is coming or going. */
function isAnAnswer(error: unknown): boolean {
  return error instanceof pg.DatabaseError && !/^(08|57P)/.test(errorCode(error));
}

/**
 * Notices a database that stops answering without closing its sockets, by asking it each second on a connection that
 * does nothing else. It then cuts every connection, which fails all that waits, and has new ones refused until it is back.
 */
export class Watchdog {
  private readonly deadLinks = new DeadLinks();
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  /** Backends of connections that were cut. They may never hear of it, and hold their locks for hours. */
  private readonly abandoned = new Set<string>();
  private own: { connection: Connection; isReady: Promise<unknown> } | undefined;
  private asking: Promise<Connection | null> | undefined;
  private isChecking = false;
  private silentSeconds = 0;
  private toldOfDiskAt = 0;

  constructor(
    private readonly connections: Connections,
    private readonly log: Pick<Logger, 'info' | 'warn'>,
  ) {}

  /** What is wrong with the database, in words, or null. It never waits long, however busy the pools are. */
  async trouble(): Promise<string | null> {
    const { connections } = this;
    if (connections.isGivenUp) return `The database has not answered for ${this.silentSeconds} s.`;
    const isUp = await Promise.race([this.ask(), sleep(HEALTH_PATIENCE_MS, null, { ref: false })]);
    if (!isUp) return 'The database is not answering.';
    return connections.areNewOnesHanging ? 'The database is not answering new connections.' : null;
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.own?.connection.end();
  }

  private tick(): void {
    if (++this.silentSeconds % GIVE_UP_SECONDS === 0) this.giveUp();
    this.tellOfFullDisk();
    if (this.isChecking) return;
    this.isChecking = true;
    this.cutDeadLinks()
      // The next question finds out whether the connection is lost.
      .catch(() => undefined)
      .finally(() => (this.isChecking = false));
  }

  /** The work that fails is logged only for debugging, so the cause is given here, once a minute. */
  private tellOfFullDisk(): void {
    const fullAt = this.silentSeconds > 1 && isDatabaseDiskFull() ? Date.now() : this.connections.outOfDiskAt;
    if (fullAt < this.toldOfDiskAt + MINUTE_MS) return;
    this.toldOfDiskAt = fullAt;
    this.log.warn('The database’s disk is full; free space on it, and the server will carry on');
  }

  private giveUp(): void {
    const { connections } = this;
    if (!connections.isGivenUp)
      this.log.warn(
        `The database has not answered for ${GIVE_UP_SECONDS} s, so its connections were dropped`,
      );
    connections.isGivenUp = true;
    for (const connection of connections.open) {
      if (connection.readyForQuery !== undefined) this.abandoned.add(connection.name);
      connection.cut();
    }
  }

  private async cutDeadLinks(): Promise<void> {
    const asker = await this.ask();
    const dead = asker ? await this.deadLinks.find(this.connections.open, asker) : [];
    if (!asker || dead.length === 0) return;
    const names = dead.map(({ name }) => name);
    this.log.warn({ names }, 'Connections to the database fell silent, and were dropped');
    await asker.query(END_BACKENDS, [names]).finally(() => dead.forEach((connection) => connection.cut()));
  }

  /** Gives the connection that answered, or null. Those who ask at the same time share one question. */
  private ask(): Promise<Connection | null> {
    return (this.asking ??= this.question().finally(() => (this.asking = undefined)));
  }

  private async question(): Promise<Connection | null> {
    try {
      const { connection, isReady } = (this.own ??= this.connect());
      await isReady;
      const names = [...this.abandoned];
      await (names.length > 0 ? connection.query(END_BACKENDS, [names]) : connection.query('select'));
      this.answered();
      return connection;
    } catch (error) {
      if (isAnAnswer(error)) this.answered();
      this.own?.connection.cut();
      this.own = undefined;
      return null;
    }
  }

  private connect(): NonNullable<Watchdog['own']> {
    const connection = this.connections.single('watchdog', { evenIfGivenUp: true });
    connection.once('end', () => this.own?.connection === connection && (this.own = undefined));
    return { connection, isReady: connection.connect() };
  }

  private answered(): void {
    if (this.connections.isGivenUp) this.log.info('The database is answering again');
    this.connections.isGivenUp = false;
    this.silentSeconds = 0;
    this.abandoned.clear();
  }
}
