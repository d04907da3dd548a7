import { randomUUID } from 'node:crypto';
import type { Logger } from 'pino';
import type { Connection } from './connection';
import type { Connections } from './connections';
import type { Database } from './database';
import { isDatabaseUnavailable } from './errors';

/** What servers tell each other. Each is only a nudge to go and read the database, so losing one loses nothing. */
export interface Topics {
  /** Observations, events or decisions were committed. */
  activity: { appId: string };
  /** Something was edited. */
  edited: { appId: string; kinds: string[] };
  /** Some of the app's devices have actions waiting.  */
  waiting: { appId: string; deviceIds: string[] };
  /** Alerts were raised or acknowledged. `isAboutDevices` when each names a device. */
  alerted: { appId: string; isAboutDevices?: boolean };
  /** Incidents began, ended, peaked or were acknowledged. */
  incidents: { appId: string };
  /** A counter's figure changed. */
  counted: { appId: string };
  /** A device was erased, so whatever may remember it must forget. It is not named, to leave no trace. */
  erased: { appId: string };
  /** A key, a person or a sign-in changed, so every cached credential is in doubt. */
  access: Record<string, never>;
  /** The installation's name, logo or colour changed. */
  branded: Record<string, never>;
  /** This server was cut off from the others for a while, and may have missed anything. */
  reconnected: Record<string, never>;
}

type Listener = (message: never) => void;

const CHANNEL = 'hereabouts';
const RECONNECT_MS = 500;
/** A connection that only listens would never be found dead. */
const PING_MS = 2_000;

/** Delivers messages to this server at once, and to the others through LISTEN and NOTIFY. */
export class Bus {
  private readonly sender = randomUUID();
  private readonly listeners = new Map<string, Set<Listener>>();
  private client: Connection | null = null;
  private retry: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly db: Database,
    private readonly connections: Pick<Connections, 'single'>,
    private readonly log: Logger,
  ) {}

  /** Returns a function that stops listening. */
  on<Topic extends keyof Topics>(topic: Topic, listener: (message: Topics[Topic]) => void): () => void {
    const listeners = this.listeners.get(topic) ?? new Set();
    this.listeners.set(topic, listeners.add(listener));
    return () => listeners.delete(listener);
  }

  /** Call it after the commit. NOTIFY inside a transaction makes every such commit queue behind one lock. */
  publish<Topic extends keyof Topics>(topic: Topic, message: Topics[Topic]): void {
    this.deliver(topic, message);
    if (this.isStopped) return;
    this.db.$client
      .query('select pg_notify($1, $2)', [CHANNEL, JSON.stringify([this.sender, topic, message])])
      .catch((err: unknown) =>
        this.log[isDatabaseUnavailable(err) ? 'debug' : 'warn'](
          { err, topic },
          'Could not tell the other servers',
        ),
      );
  }

  async start(): Promise<void> {
    const client = (this.client = this.connections.single('listen'));
    client.once('end', () => this.reconnectSoon());
    client.on('notification', ({ payload = '' }) => {
      const [sender, topic, message] = JSON.parse(payload) as [string, string, unknown];
      if (sender !== this.sender) this.deliver(topic, message);
    });
    await client.connect();
    const pinging = setInterval(() => {
      if (client.readyForQuery) client.query('select').catch(() => undefined);
    }, PING_MS);
    client.once('end', () => clearInterval(pinging));
    await client.query(`listen ${CHANNEL}`);
  }

  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.retry);
    await this.client?.end();
  }

  private reconnectSoon(): void {
    clearTimeout(this.retry);
    if (this.isStopped) return;
    this.retry = setTimeout(() => {
      this.start().then(
        () => this.deliver('reconnected', {}),
        () => this.reconnectSoon(),
      );
    }, RECONNECT_MS);
  }

  private deliver(topic: string, message: unknown): void {
    for (const listener of this.listeners.get(topic) ?? []) {
      try {
        listener(message as never);
      } catch (err) {
        this.log.error({ err, topic }, 'A listener failed');
      }
    }
  }
}
