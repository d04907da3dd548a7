import type * as z from 'zod';
import type { ProblemBody } from '../model/common';
import type { ParamNames, Route } from '../server/platform/http/route';
import type { AnyRoute } from '../server/routes';

/** A route, as `'GET /zones/{id}'`. Those under an app leave out `/apps/{appId}`. */
export type RouteKey = AnyRoute['key'];

type Parts<Key extends RouteKey> =
  Extract<AnyRoute, { key: Key }> extends Route<string, infer Scope, infer Query, infer Body, infer Reply>
    ? { scope: Scope; query: Query; body: Body; reply: Reply }
    : never;

type QueryOf<Schema> = Schema extends z.ZodType
  ? {
      [Name in keyof z.input<Schema>]:
        z.input<Schema>[Name] | Extract<z.output<Schema>[Name & keyof z.output<Schema>], boolean> | null;
    }
  : never;

type BodyOf<Spec> = Spec extends z.ZodType
  ? { body: z.input<Spec> }
  : Spec extends 'file'
    ? { body: Blob }
    : unknown;

export type RequestOf<Key extends RouteKey> = (Parts<Key>['scope'] extends 'app'
  ? { appId: string }
  : unknown) &
  ([ParamNames<Key>] extends [never] ? unknown : { params: Record<ParamNames<Key>, string> }) &
  BodyOf<Parts<Key>['body']> & { query?: QueryOf<Parts<Key>['query']>; signal?: AbortSignal };

type Received<Spec> = Spec extends z.ZodType ? z.output<Spec> : Spec extends string ? Response : undefined;

/** Parsed JSON, or the raw response of a route that sends a file or a stream. */
export type ReplyOf<Key extends RouteKey> = Received<Parts<Key>['reply']>;

/** Status 0 means that the server could not be reached. */
export class ApiError extends Error {
  readonly status: number;

  constructor(readonly problem: ProblemBody) {
    super(problem.detail);
    this.status = problem.status;
  }
}

interface AnyRequest {
  appId?: string;
  params?: Record<string, string>;
  query?: Record<string, unknown>;
  body?: unknown;
  signal?: AbortSignal;
}

/** The address of a route, for a link, an upload or an `EventSource`. */
export function urlOf(key: RouteKey, { appId, params = {}, query = {} }: AnyRequest = {}): string {
  const path = key
    .slice(key.indexOf(' ') + 1)
    .replace(/\{(\w+)\}/g, (_typed, name: string) => encodeURIComponent(params[name] ?? ''));
  const given = Object.entries(query).filter(([, value]) => value != null && value !== '');
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return `/api/v1${appId ? `/apps/${appId}` : ''}${path === '/' ? '' : path}${search && `?${search}`}`;
}

export async function toApiError(response: Response): Promise<ApiError> {
  const { status, statusText: title } = response;
  const sent = (await response.json().catch(() => null)) as Partial<ProblemBody> | null;
  return new ApiError({
    type: 'about:blank',
    title,
    detail: `The server answered ${status}.`,
    ...sent,
    status,
  });
}

export function unreachable(): ApiError {
  const detail = 'The server cannot be reached. Check your connection, then try again.';
  return new ApiError({ type: 'about:blank', title: 'Unreachable', status: 0, detail });
}

export async function api<Key extends RouteKey>(key: Key, request: RequestOf<Key>): Promise<ReplyOf<Key>> {
  const { body, signal } = request as AnyRequest;
  const isJson = body !== undefined && !(body instanceof Blob);
  const response = await fetch(urlOf(key, request as AnyRequest), {
    method: key.slice(0, key.indexOf(' ')),
    headers: { prefer: 'respond-async', ...(isJson && { 'content-type': 'application/json' }) },
    body: isJson ? JSON.stringify(body) : body,
    signal,
  }).catch((error: unknown) => {
    throw signal?.aborted ? error : unreachable();
  });
  // The server has waited as long as it may for reports to be prepared, and asking is what hurries them.
  if (response.status === 202 && response.headers.has('retry-after')) return api(key, request);
  if (!response.ok) throw await toApiError(response);
  if (response.status === 204) return undefined as ReplyOf<Key>;
  const isReplyJson = response.headers.get('content-type')?.startsWith('application/json');
  return (isReplyJson ? await response.json() : response) as ReplyOf<Key>;
}
