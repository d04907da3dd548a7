import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { Session } from '../model/session';
import { ApiError, api, unreachable } from './api';

export function useSessionQuery(): UseQueryResult<Session> {
  // Fetched once, so that an expired sign-in opens a dialog instead of unmounting the page.
  return useQuery({ queryKey: ['session'], queryFn: () => api('GET /session', {}), staleTime: 'static' });
}

const TOO_MANY_CODES = 'Too many wrong codes. Wait a while, then sign in again.';

/** The sign-in library's refusals, in our words. */
const REFUSALS: Record<string, string> = {
  INVALID_EMAIL_OR_PASSWORD: 'That email and password do not match.',
  INVALID_PASSWORD: 'That is not your current password.',
  INVALID_CODE: 'That code is wrong or too old. Try the one showing now.',
  INVALID_BACKUP_CODE: 'That backup code is wrong or has been used.',
  INVALID_TWO_FACTOR_COOKIE: 'That took too long. Go back and enter your password again.',
  TOO_MANY_ATTEMPTS_REQUEST_NEW_CODE: TOO_MANY_CODES,
  ACCOUNT_TEMPORARILY_LOCKED: TOO_MANY_CODES,
};

async function postAuth<Reply>(path: string, body: object): Promise<Reply> {
  const response = await fetch(`/api/auth/${path}`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  }).catch(() => Promise.reject(unreachable()));
  const reply = (await response.json().catch(() => ({}))) as Record<string, string | undefined>;
  if (response.ok) return reply as Reply;
  const refusal = REFUSALS[reply.code ?? ''];
  // A wrong password is a 401 too, which as an ApiError would be taken for an expired sign-in.
  if (refusal) throw new Error(refusal);
  const { status, statusText: title } = response;
  const detail = reply.detail ?? reply.message ?? `The server answered ${status}.`;
  throw new ApiError({ type: 'about:blank', title, status, detail });
}

export async function signIn(credentials: {
  email: string;
  password: string;
}): Promise<{ needsCode: boolean }> {
  const reply = await postAuth<{ twoFactorRedirect?: boolean }>('sign-in/email', credentials);
  return { needsCode: Boolean(reply.twoFactorRedirect) };
}

/** Finishes a sign-in, or the setting up of two-factor. Apps show their six digits with a space in the middle. */
export function sendCode(typed: string): Promise<unknown> {
  const code = typed.replace(/\s/g, '');
  return postAuth(`two-factor/verify-${/^\d{0,9}$/.test(code) ? 'totp' : 'backup-code'}`, { code });
}

export function changePassword(passwords: {
  currentPassword: string;
  newPassword: string;
}): Promise<unknown> {
  return postAuth('change-password', passwords);
}

export interface TwoFactorSetup {
  totpURI: string;
  backupCodes: string[];
}

/** Nothing changes until `sendCode` shows that the authenticator app has the secret. */
export function beginTwoFactor(password: string): Promise<TwoFactorSetup> {
  return postAuth('two-factor/enable', { password });
}

export function turnOffTwoFactor(password: string): Promise<unknown> {
  return postAuth('two-factor/disable', { password });
}

export async function signOut(): Promise<void> {
  await postAuth('sign-out', {}).catch((error: ApiError) => {
    if (error.status === 0 || error.status >= 500) throw error;
  });
  // A full load leaves none of this person's data in memory.
  location.assign('/sign-in');
}
