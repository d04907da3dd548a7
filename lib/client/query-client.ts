import { MutationCache, QueryCache, QueryClient } from '@tanstack/react-query';
import { ApiError } from './api';
import { setTrouble } from './connection';
import { isUnreachable } from './errors';

export function noteTrouble(error: unknown): void {
  if (isUnreachable(error)) setTrouble('unreachable', true);
  if (error instanceof ApiError && error.status === 401) setTrouble('signedOut', true);
}

function isBusy(error: unknown): boolean {
  return error instanceof ApiError && [429, 503].includes(error.status);
}

export function createQueryClient(): QueryClient {
  return new QueryClient({
    queryCache: new QueryCache({ onError: noteTrouble }),
    mutationCache: new MutationCache({ onError: noteTrouble }),
    // The server may be on this very machine, so the browser's idea of being offline says nothing.
    defaultOptions: {
      queries: { networkMode: 'always', retry: (failures, error) => failures < 3 && isBusy(error) },
      mutations: { networkMode: 'always' },
    },
  });
}
