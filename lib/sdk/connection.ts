import type { SyncReply } from '../model/sdk';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../model/time';
import type { Clock } from './clock';
import type { Emitter } from './emitter';
import { type HereaboutsError, asError } from './error';
import type { Exchange } from './exchange';
import type { Inbox } from './inbox';
import { nextCheckAt } from './local-rules';
import type { PushAddressKeeper } from './push-address';
import type { Store } from './store';
import type { Status } from './types';

/** What changed nothing on the device waits this long for company. */
const BATCH_MS = 5 * SECOND_MS;

/** A server decision takes at most 2 s. */
const DECISION_MS = 2.5 * SECOND_MS;

/** Spread out, so that phones that lost a server together do not return together. */
const backOff = (failures: number): number =>
  Math.min(SECOND_MS * 2 ** failures, MINUTE_MS) * (0.5 + Math.random() / 2);

interface Parts {
  store: Store;
  clock: Clock;
  events: Emitter;
  exchange: Exchange;
  inbox: Inbox;
  pushAddress: PushAddressKeeper;
  listens: boolean;
  onSynced(reply: SyncReply): void;
  onUnauthorised(error: HereaboutsError): void;
}

/** Decides when to talk to the server, one exchange at a time, and keeps the stream open. */
export class Connection {
  status: Status = 'disabled';
  private running = Promise.resolve(false);
  private next: Promise<boolean> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private timerAt = Infinity;
  private stream: AbortController | undefined;
  private failures = 0;
  private streamFailures = 0;

  constructor(private readonly parts: Parts) {}

  start(): void {
    this.failures = 0;
    this.setStatus('connecting');
  }

  stop(): void {
    this.setStatus('disabled');
    this.cancelTimer();
    this.stream?.abort();
    this.parts.exchange.transport.socket?.close();
  }

  /** Something was queued. */
  wake(isUrgent: boolean): void {
    if (this.status === 'offline') this.parts.inbox.releaseHeld();
    else if (this.status !== 'refused') this.syncWithin(isUrgent ? 0 : BATCH_MS);
  }

  /** True once everything queued before the call is on the server. */
  sync(): Promise<boolean> {
    return (this.next ??= this.running.then(() => {
      this.next = undefined;
      return (this.running = this.attempt());
    }));
  }

  private isStopped(): boolean {
    return this.status === 'disabled';
  }

  private async attempt(): Promise<boolean> {
    if (this.isStopped()) return false;
    const { store, clock, events, exchange, inbox, pushAddress } = this.parts;
    this.cancelTimer();
    try {
      await exchange.register();
      let reply;
      do {
        if (this.isStopped()) return false;
        reply = await exchange.upload();
        if (this.isStopped()) return true;
        inbox.receive(reply.actions);
      } while (reply.hasMore);
      await pushAddress.send();
      const hasNewRules = await exchange.refreshRules(reply.rulesVersion);
      if (this.isStopped()) return true;
      this.failures = 0;
      this.setStatus('online');
      this.parts.onSynced(reply);
      if (hasNewRules) events.emit('rules', undefined);
      if (reply.isDeciding) this.syncWithin(DECISION_MS);
      if (store.state.queue.length > 0) this.syncWithin(BATCH_MS);
      if (store.download) this.syncWithin(Math.min(nextCheckAt(store.download) - clock.now(), HOUR_MS));
      this.listen();
      return true;
    } catch (error) {
      if (!this.isStopped()) this.fail(asError(error, 'unreachable'));
      return false;
    }
  }

  private fail(error: HereaboutsError): void {
    const { events, inbox } = this.parts;
    if (error.code === 'unauthorised') return this.parts.onUnauthorised(error);
    const status = error.code === 'unreachable' ? 'offline' : 'refused';
    this.cancelTimer();
    this.syncWithin(Math.max(backOff(this.failures++), error.retryAfterSeconds * SECOND_MS));
    if (status === this.status) return;
    this.setStatus(status);
    if (status === 'refused') return events.fail(error, 'refused');
    events.log(`The server cannot be reached: ${error.message}`);
    inbox.releaseHeld();
  }

  private listen(): void {
    const { exchange, listens } = this.parts;
    if (this.stream || !listens || this.isStopped()) return;
    const stream = (this.stream = new AbortController());
    const onEvent = (name: string): void => {
      if (name === 'ping') this.streamFailures = 0;
      // An edit nudges every device at once.
      else this.syncWithin(name === 'rules' ? Math.random() * SECOND_MS : 0);
    };
    const reopen = (): void => {
      this.stream = undefined;
      this.syncWithin(backOff(this.streamFailures++));
    };
    exchange.transport.stream(exchange.own('stream'), stream, onEvent).then(reopen, reopen);
  }

  private syncWithin(ms: number): void {
    // Timers do not jump with the wall clock, so nor may the note of when this one is due.
    const at = performance.now() + ms;
    if (this.isStopped() || at >= this.timerAt) return;
    this.cancelTimer();
    this.timerAt = at;
    this.timer = setTimeout(() => void this.sync(), ms);
  }

  private cancelTimer(): void {
    clearTimeout(this.timer);
    this.timerAt = Infinity;
  }

  private setStatus(status: Status): void {
    if (status === this.status) return;
    this.status = status;
    this.parts.events.emit('status', status);
  }
}
