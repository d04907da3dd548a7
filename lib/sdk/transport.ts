import type { ProblemBody } from '../model/common';
import { SECOND_MS } from '../model/time';
import { type ErrorCode, HereaboutsError, asError } from './error';
import { CallSocket } from './socket';
import type { Options } from './types';

/** Past this a phone is taken to be offline, and fires for itself. */
const TIMEOUT_MS = 8 * SECOND_MS;

/** The rules can be a megabyte, and a slow line should still get them. */
const DOWNLOAD_TIMEOUT_MS = 60 * SECOND_MS;

/** The server pings a stream every 5 s. */
const SILENCE_MS = 15 * SECOND_MS;

const CODES: Record<number, ErrorCode> = { 401: 'unauthorised', 409: 'unauthorised', 413: 'too_large' };

/** Only Hereabouts' own word counts as a refusal. A proxy's or a Wi-Fi portal's means that it was not reached. */
async function errorOf(response: Response): Promise<HereaboutsError> {
  const { status, headers } = response;
  const isOurs = headers.get('content-type')?.includes('problem+json');
  const text = await response.text();
  const detail = isOurs ? (JSON.parse(text) as ProblemBody).detail : `The server answered ${status}.`;
  const isRefusal = status === 413 || (isOurs && status < 500 && status !== 429);
  const code = isRefusal ? (CODES[status] ?? 'refused') : 'unreachable';
  return new HereaboutsError(code, detail, Number(headers.get('retry-after')) || 0);
}

export interface Request {
  /** Under the app's own. */
  path: string;
  /** Left out, POST with a body and GET without. */
  method?: 'PUT' | 'DELETE';
  token: string;
  body?: object;
  etag?: string;
}

export class Transport {
  readonly socket: CallSocket | undefined;

  constructor(private readonly options: Options) {
    this.socket = options.WebSocket && new CallSocket(options.WebSocket);
  }

  /** Over the socket if there is one. What that loses or refuses is asked again over HTTP. */
  async callOften<Reply>(request: Request & { body: object }): Promise<Reply> {
    const { path, token, body } = request;
    const reply = this.socket && (await this.socket.call(this.urlOf(path), token, body, TIMEOUT_MS / 2));
    if (reply?.status === 503)
      throw new HereaboutsError(
        'unreachable',
        (reply.body as ProblemBody).detail,
        reply.retryAfterSeconds ?? 0,
      );
    return reply?.status === 200 ? (reply.body as Reply) : (await this.call<Reply>(request)).json;
  }

  /** `json` is null for 204 and 304. */
  async call<Reply>(request: Request): Promise<{ json: Reply; etag: string }> {
    const abort = new AbortController();
    const timer = setTimeout(
      () => abort.abort(),
      request.etag === undefined ? TIMEOUT_MS : DOWNLOAD_TIMEOUT_MS,
    );
    try {
      const response = await this.send(request, abort.signal);
      const json = ([204, 304].includes(response.status) ? null : await response.json()) as Reply;
      return { json, etag: response.headers.get('etag') ?? '' };
    } catch (error) {
      throw asError(error, 'unreachable');
    } finally {
      clearTimeout(timer);
    }
  }

  /** Passes on the name of each server-sent event, until the stream ends or falls silent. `EventSource` cannot send a token. */
  async stream(request: Request, abort: AbortController, onEvent: (name: string) => void): Promise<void> {
    const watch = (): ReturnType<typeof setTimeout> => setTimeout(() => abort.abort(), SILENCE_MS);
    let watchdog = watch();
    try {
      const reader = (await this.send(request, abort.signal)).body?.getReader();
      const decoder = new TextDecoder();
      let rest = '';
      for (let chunk; (chunk = await reader?.read()) && !chunk.done;) {
        clearTimeout(watchdog);
        watchdog = watch();
        const lines = (rest + decoder.decode(chunk.value)).split('\n');
        rest = lines.pop() ?? '';
        for (const line of lines) if (line.startsWith('event: ')) onEvent(line.slice('event: '.length));
      }
    } finally {
      clearTimeout(watchdog);
    }
  }

  private urlOf(path: string): string {
    const { url, appId } = this.options;
    return `${url.replace(/\/+$/, '')}/api/v1/apps/${appId}/${path}`;
  }

  private async send({ path, method, token, body, etag }: Request, signal: AbortSignal): Promise<Response> {
    const { fetch: send = fetch } = this.options;
    const response = await send(this.urlOf(path), {
      method: method ?? (body ? 'POST' : 'GET'),
      headers: {
        authorization: `Bearer ${token}`,
        ...(body && { 'content-type': 'application/json' }),
        ...(etag && { 'if-none-match': etag }),
      },
      body: body && JSON.stringify(body),
      credentials: 'omit',
      signal,
    });
    if (!response.ok && response.status !== 304) throw await errorOf(response);
    return response;
  }
}
