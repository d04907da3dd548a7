import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Logger } from 'pino';
import { type WebSocket, WebSocketServer } from 'ws';
import { LIMITS } from '../../../model/limits';
import { SECOND_MS } from '../../../model/time';
import { SOCKET_PROTOCOL } from '../../../model/vocabulary';
import { parseJson } from '../../platform/http/body';
import type { UpgradeListener } from '../../platform/http/listen';
import type { RequestLog } from '../../platform/http/request-log';
import { toProblem } from '../../platform/http/to-problem';
import { Problem, unavailable } from '../../platform/problem';
import {
  type DirectCall,
  type DirectNeeds,
  type Observers,
  bearerOf,
  directCall,
  observersOf,
} from './calls';

/** Past either, the socket is not read until replies have gone out. */
const MOST_UNANSWERED = 1_000;
const MOST_UNANSWERED_BYTES = 4 * LIMITS.jsonBodyBytes;

/** Keeps proxies from closing a quiet socket. One that has not answered by the next is dead. */
const PING_MS = 30 * SECOND_MS;

const [GOING_AWAY, REFUSED] = [1001, 1008];

type Needs = DirectNeeds & { log: Logger; requestLog: RequestLog; stopping: AbortSignal };

/** One open socket. Each message is the body of a call, and is answered once the call is stored. */
class Line {
  isAlive = true;
  private unanswered = 0;
  private unansweredBytes = 0;
  private isClosing = false;

  constructor(
    private readonly needs: Needs & { observers: Observers },
    readonly socket: WebSocket,
    private readonly request: IncomingMessage,
    private readonly call: DirectCall,
  ) {
    // It has closed itself, with the reason.
    socket.on('error', () => undefined);
    socket.on('pong', () => (this.isAlive = true));
    socket.on('message', (data: Buffer) => void this.take(data));
  }

  /** Answers what it has taken, and takes no more. */
  finish(): void {
    this.isClosing = true;
    if (this.unanswered === 0) this.socket.close(GOING_AWAY, 'The server is stopping.');
  }

  private async take(data: Buffer): Promise<void> {
    if (this.isClosing) return;
    const { needs, socket, request, call } = this;
    const startedAt = performance.now();
    this.count(1, data.length);
    let [id, status] = ['null', 200];
    let rest: string;
    try {
      const body = parseJson(data) as { id?: unknown } | null;
      if (typeof body?.id === 'number' || typeof body?.id === 'string') id = JSON.stringify(body.id);
      rest = `"body":${await call.answer(body)}`;
    } catch (error) {
      const problem = toProblem(needs.log, error, call.route);
      status = problem.status;
      rest = `"retryAfterSeconds":${problem.extra.retryAfterSeconds ?? null},"body":${problem.toReply().text}`;
    }
    // The replies of one commit leave in one write.
    if (!request.socket.writableCorked) {
      request.socket.cork();
      process.nextTick(() => request.socket.uncork());
    }
    socket.send(`{"id":${id},"status":${status},${rest}}`, () => this.count(-1, -data.length));
    needs.observers[call.route](request, status, startedAt);
    if (status === 401) socket.close(REFUSED, 'The key or token is no longer valid.');
  }

  private count(messages: number, bytes: number): void {
    const { socket } = this;
    this.unanswered += messages;
    this.unansweredBytes += bytes;
    this.isAlive = true;
    const isFull = this.unanswered >= MOST_UNANSWERED || this.unansweredBytes >= MOST_UNANSWERED_BYTES;
    if (isFull && !socket.isPaused) socket.pause();
    if (!isFull && socket.isPaused) socket.resume();
    if (this.isClosing) this.finish();
  }
}

/** A browser cannot set a header, so it offers its token as a second subprotocol. */
function tokenOf(request: IncomingMessage): string {
  const offered = request.headers['sec-websocket-protocol']?.split(/\s*,\s*/);
  return bearerOf(request) ?? offered?.find((name) => name !== SOCKET_PROTOCOL) ?? '';
}

/** Takes WebSockets at the paths of the direct calls. */
export function acceptSockets(needs: Needs): UpgradeListener {
  const lines = new Set<Line>();
  const shared = { ...needs, observers: observersOf(needs.requestLog) };
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: LIMITS.jsonBodyBytes,
    handleProtocols: (offered) => offered.has(SOCKET_PROTOCOL) && SOCKET_PROTOCOL,
  });
  const pinging = setInterval(() => {
    for (const line of lines) {
      if (line.isAlive) line.socket.ping();
      else line.socket.terminate();
      line.isAlive = false;
    }
  }, PING_MS);
  needs.stopping.addEventListener('abort', () => {
    clearInterval(pinging);
    for (const line of lines) line.finish();
  });

  async function accept(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const call = directCall(needs, request, tokenOf(request));
    try {
      if (!call) throw new Problem(404, 'Only /positions and /sdk/{deviceId}/sync take a WebSocket.');
      await call.authorise();
      if (needs.stopping.aborted) throw unavailable('The server is stopping. Try again in a moment.');
    } catch (error) {
      const { status, headers, text } = toProblem(needs.log, error, 'WebSocket').toReply();
      const fields = Object.entries({
        ...headers,
        connection: 'close',
        'content-length': Buffer.byteLength(text),
      });
      const lines = [
        `HTTP/1.1 ${status} ${STATUS_CODES[status]}`,
        ...fields.map((field) => field.join(': ')),
      ];
      return void socket.end(`${lines.join('\r\n')}\r\n\r\n${text}`, () => socket.destroy());
    }
    server.handleUpgrade(request, socket, head, (opened) => {
      const line = new Line(shared, opened, request, call);
      lines.add(line);
      opened.once('close', () => lines.delete(line));
    });
  }
  return (request, socket, head) => void accept(request, socket, head);
}
