import { MINUTE_MS } from '../model/time';
import { SOCKET_PROTOCOL } from '../model/vocabulary';

export interface SocketReply {
  id: number;
  status: number;
  retryAfterSeconds?: number | null;
  body: unknown;
}

/** The part of the standard `WebSocket` that is used. */
export interface SocketLike {
  readonly readyState: number;
  send(text: string): void;
  close(): void;
  addEventListener(type: 'message' | 'close' | 'error', listener: (event: object) => void): void;
}
export type SocketClass = new (url: string, protocols: string[]) => SocketLike;

const OPEN = 1;

/** Carries one call at a time over a WebSocket, for as long as one is open. */
export class CallSocket {
  private current: { socket: SocketLike; address: string } | undefined;
  private openedAt = -Infinity;
  private lastId = 0;
  private settle: ((reply: SocketReply | null) => void) | undefined;

  constructor(private readonly Socket: SocketClass) {}

  /** Null when no socket is open or it failed, so that the call must go over HTTP. One is then opened for the next. */
  async call(url: string, token: string, body: object, timeoutMs: number): Promise<SocketReply | null> {
    const address = `${url} ${token}`;
    if (this.current?.address !== address) this.open(url, token, address);
    const socket = this.current?.socket;
    if (socket?.readyState !== OPEN) return null;
    const timer = setTimeout(() => this.close(), timeoutMs);
    const reply = await new Promise<SocketReply | null>((resolve) => {
      this.settle = resolve;
      socket.send(JSON.stringify({ ...body, id: ++this.lastId }));
    });
    clearTimeout(timer);
    return reply;
  }

  close(): void {
    const { current } = this;
    this.current = undefined;
    current?.socket.close();
    this.settle?.(null);
  }

  private open(url: string, token: string, address: string): void {
    this.close();
    // A network that does not let sockets through is not asked at every call.
    if (performance.now() - this.openedAt < MINUTE_MS) return;
    this.openedAt = performance.now();
    const socket = new this.Socket(url.replace(/^http/, 'ws'), [SOCKET_PROTOCOL, token]);
    this.current = { socket, address };
    for (const type of ['close', 'error'] as const)
      socket.addEventListener(type, () => this.current?.socket === socket && this.close());
    socket.addEventListener('message', (event) => {
      const reply = JSON.parse(String((event as { data: unknown }).data)) as SocketReply;
      if (reply.id === this.lastId) this.settle?.(reply);
    });
  }
}
