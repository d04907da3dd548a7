import { randomBytes } from 'node:crypto';
import type pg from 'pg';
import { type Address, readAddress } from './address';
import { Connection, type Gate } from './connection';
import { type Database, connect } from './database';
import { isOutOfDisk } from './errors';

/** After a connection has timed out, those who queued behind it fail at once rather than each wait as long. */
const REFUSE_MS = 1_000;
const REMEMBER_TIMEOUT_MS = 10_000;

/** Makes every connection of this process, so that all can be watched, and all cut. */
export class Connections {
  readonly open = new Set<Connection>();
  /** While the database is given up, only the watchdog tries to reach it. */
  isGivenUp = false;
  /** When the database last refused something for lack of disk space. */
  outOfDiskAt = -Infinity;
  private readonly address: Address;
  private readonly pools: pg.Pool[] = [];
  private timedOutAt = -Infinity;

  private readonly gate: Gate = {
    isShut: () => this.isGivenUp || performance.now() - this.timedOutAt < REFUSE_MS,
    opening: (connection) => {
      this.open.add(connection);
      connection.once('end', () => this.open.delete(connection));
      connection.connection.on(
        'errorMessage',
        (error) => isOutOfDisk(error) && (this.outOfDiskAt = Date.now()),
      );
    },
    opened: () => (this.timedOutAt = -Infinity),
    timedOut: () => (this.timedOutAt = performance.now()),
  };

  constructor(readonly url: string) {
    this.address = readAddress(url);
  }

  /** Whether the latest attempt to connect got no answer, and was a moment ago. */
  get areNewOnesHanging(): boolean {
    return performance.now() - this.timedOutAt < REMEMBER_TIMEOUT_MS;
  }

  /** One connection outside any pool, not yet opened. */
  single(purpose: string, { evenIfGivenUp = false } = {}): Connection {
    const gate = evenIfGivenUp ? { ...this.gate, isShut: () => false } : this.gate;
    const name = this.nameFor(purpose);
    return new Connection(name, { ...this.address.configFor(name), pipeline: true }, gate);
  }

  pool(purpose: string, options: pg.PoolConfig): Database {
    const { address, gate } = this;
    const nameFor = (): string => this.nameFor(purpose);
    class Pooled extends Connection {
      constructor() {
        const name = nameFor();
        super(name, { ...address.configFor(name), pipeline: options.pipeline }, gate);
      }
    }
    const db = connect(this.url, { ...options, Client: Pooled });
    this.pools.push(db.$client);
    return db;
  }

  /** Ends the pools, once what they have lent is back. */
  async close(): Promise<void> {
    await Promise.all(this.pools.filter(({ ending }) => !ending).map((pool) => pool.end()));
  }

  private nameFor(purpose: string): string {
    return `${this.address.namePrefix}.${purpose}.${randomBytes(6).toString('hex')}`;
  }
}
