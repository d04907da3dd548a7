import {
  type UseInfiniteQueryResult,
  type UseMutationResult,
  type UseQueryResult,
  keepPreviousData,
  useInfiniteQuery,
  useMutation,
  useQuery,
  useQueryClient,
} from '@tanstack/react-query';
import { useCallback } from 'react';
import type { Page } from '../model/common';
import { LIMITS } from '../model/limits';
import { type ReplyOf, type RequestOf, type RouteKey, api, urlOf } from './api';
import { useApp } from './app-context';
import { noteTrouble } from './query-client';

/** These hooks add the current app to a request. One for a route that is not under an app says `appId: null`. */
export type Request<Key extends RouteKey> = Omit<RequestOf<Key>, 'appId'> &
  (RequestOf<Key> extends { appId: string } ? unknown : { appId: null });
type ListKey = { [Key in RouteKey]: ReplyOf<Key> extends Page<unknown> ? Key : never }[RouteKey];
export type ItemOf<Key extends ListKey> = ReplyOf<Key> extends Page<infer Item> ? Item : never;

// The hooks' signatures check each call against its route; inside them the route is not known.
const send = api as <Reply>(key: RouteKey, request: object) => Promise<Reply>;

/** Every query key starts with the first segment of its path, which is what a change invalidates. */
function resourceOf(key: RouteKey): string {
  return `/${key.split('/')[1] || 'apps'}`;
}

interface QueryOptions {
  enabled?: boolean;
  refetchInterval?: number | false;
  staleTime?: number;
  gcTime?: number;
  /** Keeps the last answer on screen while a changed search or filter loads. */
  keepPrevious?: boolean;
}

function useQueryOptions(
  kind: string,
  key: RouteKey,
  request: object | undefined,
  { keepPrevious, ...options }: QueryOptions = {},
): [appId: string, QueryOptions & { queryKey: unknown[]; placeholderData?: typeof keepPreviousData }] {
  const appId = useApp().id;
  const queryKey = [resourceOf(key), appId, kind, key, request];
  return [appId, { queryKey, ...options, ...(keepPrevious && { placeholderData: keepPreviousData }) }];
}

export function useApiQuery<Key extends RouteKey>(
  key: Key,
  request?: Request<Key>,
  options?: QueryOptions,
): UseQueryResult<ReplyOf<Key>> {
  const [appId, query] = useQueryOptions('one', key, request, options);
  return useQuery({
    ...query,
    queryFn: ({ signal }) => send<ReplyOf<Key>>(key, { appId, ...request, signal }),
  });
}

function fetchPage<Item>(key: RouteKey, request: object, paging: object): Promise<Page<Item>> {
  return send(key, { ...request, query: { ...(request as { query?: object }).query, ...paging } });
}

export async function fetchAllPages<Key extends ListKey>(
  key: Key,
  request: RequestOf<Key>,
  onMoreToCome?: (itemsSoFar: ItemOf<Key>[]) => void,
): Promise<ItemOf<Key>[]> {
  const items: ItemOf<Key>[] = [];
  let cursor: string | undefined;
  do {
    const page: Page<ItemOf<Key>> = await fetchPage(key, request, { limit: LIMITS.pageSize, cursor });
    items.push(...page.items);
    cursor = page.nextCursor ?? undefined;
    if (cursor) onMoreToCome?.([...items]);
  } while (cursor);
  return items;
}

/** Every item of a list, as one array. */
export function useAllPages<Key extends ListKey>(
  key: Key,
  request?: Request<Key>,
  options?: QueryOptions,
): UseQueryResult<ItemOf<Key>[]> {
  const [appId, query] = useQueryOptions('all', key, request, options);
  return useQuery({
    ...query,
    queryFn: ({ signal }) => fetchAllPages(key, { appId, ...request, signal } as unknown as RequestOf<Key>),
  });
}

function itemsOf<Item>({ pages }: { pages: Page<Item>[] }): Item[] {
  return pages.flatMap((page) => page.items);
}

/** The items of the pages fetched so far, as one array; `fetchNextPage` adds more. */
export function useInfiniteList<Key extends ListKey>(
  key: Key,
  request?: Request<Key>,
  options?: QueryOptions,
): UseInfiniteQueryResult<ItemOf<Key>[]> {
  const [appId, query] = useQueryOptions('infinite', key, request, { keepPrevious: true, ...options });
  return useInfiniteQuery({
    ...query,
    initialPageParam: undefined as string | undefined,
    queryFn: ({ signal, pageParam }) =>
      fetchPage<ItemOf<Key>>(key, { appId, ...request, signal }, { cursor: pageParam }),
    getNextPageParam: (page) => page.nextCursor,
    select: itemsOf<ItemOf<Key>>,
  });
}

/** `api`, for the current app, with the shell told of an expired sign-in or a lost server. */
export function useApi(): <Key extends RouteKey>(key: Key, request: Request<Key>) => Promise<ReplyOf<Key>> {
  const appId = useApp().id;
  return useCallback(
    <Key extends RouteKey>(key: Key, request: Request<Key>) =>
      send<ReplyOf<Key>>(key, { appId, ...request }).catch((error: unknown) => {
        noteTrouble(error);
        throw error;
      }),
    [appId],
  );
}

/** Refetches what is on screen of these resources, such as `'/zones'`, and marks the rest stale. */
export function useInvalidate(): (...resources: string[]) => Promise<unknown> {
  const queries = useQueryClient();
  return useCallback(
    (...resources) =>
      queries.invalidateQueries({ predicate: ({ queryKey }) => resources.includes(`${queryKey[0]}`) }),
    [queries],
  );
}

interface MutationOptions<Reply> {
  /** By default the route's own resource: `PATCH /zones/{id}` invalidates `/zones`. */
  invalidates?: string[];
  onSuccess?: (reply: Reply) => unknown;
  onError?: (error: Error) => unknown;
}

/** Asking again for the very thing that was deleted could only give a 404. */
function asksForDeleted([, , , asked, asking]: readonly unknown[], key: RouteKey, request: object): boolean {
  const params = (of: unknown): string => JSON.stringify((of as { params?: object } | undefined)?.params);
  return (
    key.startsWith('DELETE') &&
    key.endsWith('}') &&
    `${asked}`.startsWith(key.replace('DELETE', 'GET')) &&
    params(asking) === params(request)
  );
}

export function useApiMutation<Key extends RouteKey>(
  key: Key,
  { invalidates = [resourceOf(key)], onSuccess, onError }: MutationOptions<ReplyOf<Key>> = {},
): UseMutationResult<ReplyOf<Key>, Error, Request<Key>> {
  const call = useApi();
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (request: Request<Key>) => call(key, request),
    onError,
    async onSuccess(reply, request) {
      await queries.invalidateQueries({
        predicate: ({ queryKey }) =>
          invalidates.includes(`${queryKey[0]}`) && !asksForDeleted(queryKey, key, request),
      });
      await onSuccess?.(reply);
    },
  });
}

/** The address of one of the current app's routes, for a link, an image or an event stream. */
export function useApiUrl(): <Key extends RouteKey>(
  key: Key,
  request?: Omit<Request<Key>, 'body'>,
) => string {
  const appId = useApp().id;
  return useCallback((key, request) => urlOf(key, { appId, ...(request as object) }), [appId]);
}
