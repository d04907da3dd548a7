import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { LIMITS } from '../../model/limits';
import { may } from '../../model/permissions';
import type { KeyHolder } from '../auth/caller';
import { parseJson, readBytes } from '../http/body';
import { parseOrRefuse } from '../http/problem';
import { observerOf } from '../http/request-log';
import { JSON_HEADERS } from '../http/serve-route';
import { toProblem } from '../http/to-problem';
import type { Services } from '../services';
import { positionsBodySchema, takePositions } from './take-positions';

const ROUTE = 'POST /positions';
const BEARER = 'Bearer ';
const HEADERS = Object.entries(JSON_HEADERS).flat();

/** The key of a request that posts positions to that key's own app, from outside a browser. */
function knownSender({ keys }: Services, { method, url, headers }: IncomingMessage): KeyHolder | undefined {
  if (method !== 'POST' || headers.origin || !headers.authorization?.startsWith(BEARER)) return undefined;
  const key = keys.recall(headers.authorization.slice(BEARER.length));
  return key && may(key.kind, 'ingest') && url === `/api/v1/apps/${key.appId}/positions` ? key : undefined;
}

/**
 * Serves the commonest request without the router, which costs more than a single fix does. It only ever lets in a key
 * that the usual way has just let in, and leaves every other request, and so every refusal of a caller, to `usual`.
 */
export function withShortcut(services: Services, usual: RequestListener): RequestListener {
  const observe = observerOf(services, ROUTE, 'ingest');
  async function serve(caller: KeyHolder, request: IncomingMessage, response: ServerResponse): Promise<void> {
    const startedAt = performance.now();
    try {
      const body = parseOrRefuse(
        positionsBodySchema,
        parseJson(await readBytes(request, LIMITS.jsonBodyBytes)),
      );
      const text = JSON.stringify(await takePositions({ services, appId: caller.appId, caller, body }));
      response.writeHead(200, [...HEADERS, 'content-length', Buffer.byteLength(text)]).end(text);
    } catch (error) {
      const { status, headers, text } = toProblem(services, error, ROUTE).toReply();
      response.writeHead(status, headers).end(text);
    }
    observe(request, response.statusCode, startedAt);
  }
  return (request, response) => {
    const caller = knownSender(services, request);
    if (caller) void serve(caller, request, response);
    else usual(request, response);
  };
}
