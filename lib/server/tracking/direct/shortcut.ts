import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import type { Logger } from 'pino';
import { LIMITS } from '../../../model/limits';
import { parseJson, readBytes } from '../../platform/http/body';
import type { RequestLog } from '../../platform/http/request-log';
import { JSON_HEADERS } from '../../platform/http/serve-route';
import { toProblem } from '../../platform/http/to-problem';
import { type DirectCall, type DirectNeeds, bearerOf, directCall, observersOf } from './calls';

const HEADERS = Object.entries(JSON_HEADERS).flat();

/**
 * Serves direct calls from outside a browser. It only ever takes a caller that the usual way has just let in, and
 * leaves every other request to `usual`.
 */
export function withShortcut(
  needs: DirectNeeds & { log: Logger; requestLog: RequestLog },
  usual: RequestListener,
): RequestListener {
  const observers = observersOf(needs.requestLog);
  async function serve(call: DirectCall, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const startedAt = performance.now();
    try {
      const text = await call.answer(parseJson(await readBytes(request, LIMITS.jsonBodyBytes)));
      response.writeHead(200, [...HEADERS, 'content-length', Buffer.byteLength(text)]).end(text);
    } catch (error) {
      const { status, headers, text } = toProblem(needs.log, error, call.route).toReply();
      response.writeHead(status, headers).end(text);
    }
    observers[call.route](request, response.statusCode, startedAt);
  }
  return (request, response) => {
    const token = request.method === 'POST' && !request.headers.origin && bearerOf(request);
    const call = token && directCall(needs, request, token);
    if (call && call.isRecalled()) void serve(call, request, response);
    else usual(request, response);
  };
}
