import { RESPONSE_ALREADY_SENT } from '@hono/node-server/utils/response';
import type { Bus } from '../db/bus';
import type { Access, Authorise, Call } from './route';

const HEARTBEAT_MS = 5_000;

/** Streams are pinged in this many groups, one after another, so that thousands are never written at once. */
const GROUPS = 50;

/** A reader this far behind is dropped. It reconnects and starts from a new snapshot. */
const MOST_UNSENT_BYTES = 16 * 2 ** 20;

export interface EventStream {
  /** `json` is already serialised, so that one message can go to many readers. */
  send(event: string, json: string): void;
  /** The reader has not taken the last message yet. Hold back rather than pile more on. */
  isBehind(): boolean;
  close(): void;
  onClose(listener: () => void): void;
  onDrain(listener: () => void): void;
}

/**
 * Answers with server-sent events, and a `ping` event every 5 s by which a page can tell a dead connection.
 * `access` is asked again whenever credentials change: a permission, or a check that throws to end the stream.
 */
export type OpenStream = (
  call: Pick<Call, 'appId' | 'http'>,
  access: Access | (() => Promise<unknown>),
  start: (stream: EventStream) => void,
) => Response;

export function streamOpener(bus: Bus, authorise: Authorise, stopping: AbortSignal): OpenStream {
  /** Each open stream, with what checks its access again. */
  const groups = Array.from({ length: GROUPS }, () => new Map<EventStream, () => void>());
  let due = 0;
  const heartbeat = setInterval(() => {
    due = (due + 1) % GROUPS;
    groups[due]?.forEach((recheck, stream) => {
      stream.send('ping', '{}');
      recheck();
    });
  }, HEARTBEAT_MS / GROUPS);
  bus.on('access', () => groups.forEach((group) => group.forEach((recheck) => recheck())));
  stopping.addEventListener('abort', () => {
    clearInterval(heartbeat);
    for (const group of groups) for (const stream of group.keys()) stream.close();
  });
  return ({ appId, http }, access, start) => {
    const { outgoing } = http.env;
    const stream: EventStream = {
      send(event, json) {
        if (outgoing.writableLength > MOST_UNSENT_BYTES) outgoing.destroy();
        else if (!outgoing.writableEnded) outgoing.write(`event: ${event}\ndata: ${json}\n\n`);
      },
      isBehind: () => outgoing.writableNeedDrain,
      close: () => (outgoing.writableNeedDrain ? outgoing.destroy() : outgoing.end()),
      onClose: (listener) => (outgoing.closed ? listener() : outgoing.once('close', listener)),
      onDrain: (listener) => outgoing.on('drain', listener),
    };
    const recheck = (): void => {
      (typeof access === 'string' ? authorise(access, appId, http) : access()).catch(stream.close);
    };
    const group = groups[due]?.set(stream, recheck);
    stream.onClose(() => group?.delete(stream));
    outgoing.writeHead(200, {
      'content-type': 'text/event-stream',
      'cache-control': 'no-store, no-transform',
      'x-accel-buffering': 'no',
    });
    outgoing.write('retry: 1000\n\n');
    start(stream);
    return RESPONSE_ALREADY_SENT;
  };
}
