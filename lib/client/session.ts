import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { Session } from '../model/session';
import { api, unreachable } from './api';

export function useSessionQuery(): UseQueryResult<Session> {
  // Fetched once, so that an expired sign-in opens a dialog instead of unmounting the page.
  return useQuery({ queryKey: ['session'], queryFn: () => api('GET /session', {}), staleTime: 'static' });
}

function postAuth(path: string, body: object): Promise<Response> {
  return fetch(`/api/auth/${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  }).catch(() => Promise.reject(unreachable()));
}

export async function signIn(credentials: { email: string; password: string }): Promise<void> {
  const response = await postAuth('sign-in/email', credentials);
  if (response.ok) return;
  if (response.status === 401) throw new Error('That email and password do not match.');
  const body = (await response.json().catch(() => ({}))) as { detail?: string; message?: string };
  throw new Error(body.detail ?? body.message ?? `Signing in failed (${response.status}).`);
}

export async function signOut(): Promise<void> {
  const response = await postAuth('sign-out', {});
  if (response.status >= 500) throw new Error('Signing out failed. Try again.');
  // A full load leaves none of this person's data in memory.
  location.assign('/sign-in');
}
