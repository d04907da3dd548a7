import type { Socket } from 'node:net';
import pg from 'pg';
import { DatabaseSilent } from './errors';

/** Counted in ticks and not by the clock, so that a pause of this process is not blamed on the database. */
const CONNECT_SECONDS = 8;
const GOODBYE_MS = 1_000;

type Connected = ((error: Error) => void) | ((error: null, client: pg.Client) => void);

/** Decides whether a connection is attempted, and hears how the attempt went. */
export interface Gate {
  isShut(): boolean;
  opening(connection: Connection): void;
  opened(): void;
  timedOut(): void;
}

/** A client that never has to wait for ever on its socket. */
export class Connection extends pg.Client {
  /** The driver's own: false while a query awaits its reply. */
  declare readonly readyForQuery: boolean | undefined;

  constructor(
    /** Its `application_name`, which no other connection has. */
    readonly name: string,
    config: pg.ClientConfig,
    private readonly gate: Gate,
  ) {
    super({ ...config, keepAlive: true });
    // A lost connection fails its query, which reports it. Unheard, the event as well would end the process.
    this.on('error', () => undefined);
  }

  get socket(): Socket {
    return this.connection.stream as Socket;
  }

  /** Fails whatever waits on it, at once. */
  cut(): void {
    this.socket.destroy(new DatabaseSilent());
  }

  override connect(): Promise<pg.Client>;
  override connect(callback: Connected): void;
  override connect(callback?: Connected): Promise<pg.Client> | void {
    const opened = this.open();
    if (!callback) return opened;
    const done = callback as (error: unknown, client?: pg.Client) => void;
    opened.then((client) => done(null, client), done);
  }

  /** The driver waits for the other end to close, which a dead one never does. */
  override end(): Promise<void>;
  override end(callback: (error: Error) => void): void;
  override end(callback?: (error: Error) => void): Promise<void> | void {
    setTimeout(() => this.socket.destroy(), GOODBYE_MS).unref();
    return callback ? super.end(callback) : super.end();
  }

  private async open(): Promise<pg.Client> {
    if (this.gate.isShut()) throw new DatabaseSilent();
    this.gate.opening(this);
    let seconds = 0;
    const timer = setInterval(() => ++seconds === CONNECT_SECONDS && this.cut(), 1_000);
    try {
      await super.connect();
    } catch (error) {
      this.socket.destroy();
      if (seconds < CONNECT_SECONDS) throw error;
      this.gate.timedOut();
      throw new DatabaseSilent();
    } finally {
      clearInterval(timer);
    }
    this.gate.opened();
    return this;
  }
}
