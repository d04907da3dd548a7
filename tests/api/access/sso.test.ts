import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { resetPassword } from '@/lib/cli/reset-password';
import { freePort } from '../../support/free-port';
import { startProvider } from '../../support/oidc';
import { clientFor } from '../support/client';
import { ADMIN, TestServer } from '../support/server';

// The tests follow one installation, in order.
let server: TestServer, provider, admin, base;

beforeAll(async () => {
  const PORT = String(await freePort());
  provider = await startProvider(`http://127.0.0.1:${PORT}`);
  provider.isDown = true;
  server = await new TestServer({ PORT, ...provider.env }).start();
  base = server.env;
});
afterAll(() => Promise.all([server.stop(), provider.stop()]));

async function restartWith(env: Record<string, string>) {
  server.env = { ...base, ...env };
  await server.restart();
}

/** Goes where a new browser would, until it is sent to a page of the dashboard. `onReturn` may alter the way back. */
async function signIn(account: string, claims?: object, { next = '/zones?app=7', onReturn = null } = {}) {
  if (claims)
    provider.accounts.set(account, { email: `${account}@example.com`, email_verified: true, ...claims });
  const jar = new Map<string, string>();
  const cookie = () => [...jar].map((pair) => pair.join('=')).join('; ');
  let url = new URL(`/api/auth/sso?${new URLSearchParams({ next })}`, server.url);
  while (url.origin === provider.issuer || url.pathname.startsWith('/api/auth/')) {
    if (url.pathname.includes('/callback/')) onReturn?.(url, jar);
    const login = url.pathname.startsWith('/interaction/') && { method: 'POST', body: `account=${account}` };
    const response = await fetch(url, { redirect: 'manual', headers: { cookie: cookie() }, ...login });
    for (const line of response.headers.getSetCookie()) jar.set(...line.split(';')[0].split(/=(.*)/, 2));
    expect(response.headers.has('location'), await response.text()).toBe(true);
    url = new URL(response.headers.get('location'), url);
  }
  const client = clientFor(`${server.url}/api/v1`, { cookie: cookie() });
  const { user } = await client.get('/session');
  const error = url.searchParams.get('error');
  expect(user === null).toBe(error !== null);
  return { ...client, user, error, page: url.href.replace(server.url, ''), outcome: error ?? user.role };
}

const outcome = async (...args: Parameters<typeof signIn>) => (await signIn(...args)).outcome;
const withPassword = async (body) =>
  (await clientFor(server.url).send('POST', '/api/auth/sign-in/email', body)).status;
const methods = async () => (await clientFor(server.url).get('/api/v1/session')).signIn;
const auditOf = async (id: string) =>
  (await admin.all('/server-audit')).filter(({ itemId }) => itemId === id);

test('a provider that is down stops nothing else, and no one joins before the first admin', async () => {
  expect(await methods()).toEqual({ ssoLabel: 'single sign-on', passwords: true, sendsMail: false });
  expect((await signIn('ana', {})).page).toBe('/sign-in?next=%2Fzones%3Fapp%3D7&error=unreachable');
  provider.isDown = false;
  expect(await outcome('ana')).toBe('not_invited');
  admin = await server.admin();
  expect(await admin.get('/single-sign-on')).toEqual({
    redirectUri: `${server.url}/api/auth/callback/oidc`,
    provider: {
      issuer: provider.issuer,
      problem: null,
      domains: ['example.com'],
      defaultRole: 'viewer',
      roleClaim: null,
    },
    passwords: 'on',
  });
});

test('the admin’s colleagues join as viewers, and accounts and invitations are linked with their roles', async () => {
  const ana = await signIn('ana', { name: 'Ana Silva', email: 'Ana@Example.com' });
  expect(ana).toMatchObject({
    page: '/zones?app=7',
    user: { name: 'Ana Silva', role: 'viewer', appIds: null },
  });
  expect(await ana.get('/account')).toMatchObject({ hasPassword: false, hasSingleSignOn: true });
  const moved = await signIn('ana', { email: 'silva@example.com' }, { next: '//127.0.0.1:1/' });
  expect(moved).toMatchObject({ page: '/overview', user: { id: ana.user.id, email: 'silva@example.com' } });
  await signIn('ana');
  expect(await auditOf(ana.user.id)).toMatchObject([
    { action: 'changed', after: { email: 'silva@example.com' } },
    { action: 'created', after: { role: 'viewer', hasSingleSignOn: true } },
  ]);

  const refused = await signIn('stranger', { email: 'stranger@notexample.com' });
  expect(refused.page).toBe('/sign-in?next=%2Fzones%3Fapp%3D7&error=domain');
  expect(await outcome('unsure', { email: ADMIN.email, email_verified: false })).toBe('unverified');
  expect(await outcome('nameless', { email: undefined })).toBe('no_email');
  expect(await outcome('unknown')).toBe('access_denied');

  await server.sql(`update users set email = 'admin@gmail.com' where role = 'admin'`);
  expect(await outcome('anyone', { email: 'anyone@gmail.com' })).toBe('not_invited');
  await server.sql(`update users set email = $1 where role = 'admin'`, [ADMIN.email]);

  const appIds = [(await server.createApp()).id];
  await admin.post('/invitations', { email: 'guest@agency.test', role: 'marketer', appIds });
  const guest = await signIn('guest', { email: 'guest@agency.test' });
  expect(guest.user).toMatchObject({ name: 'guest', role: 'marketer', appIds });
  expect(await admin.all('/invitations')).toEqual([]);

  await admin.delete(`/people/${ana.user.id}`);
  expect(await outcome('ana', { email: 'renamed@example.com' })).toBe('removed');
  expect(await outcome('twin', { email: 'silva@example.com' })).toBe('removed');
  expect(await outcome('ana', { email: 'silva@example.com' })).toBe('removed');
  await admin.post('/invitations', { email: 'silva@example.com', role: 'operator' });
  expect(await outcome('ana')).toBe('operator');
  expect(await server.sql('select from accounts where coalesce(access_token, id_token) is not null')).toEqual(
    [],
  );
});

test('an answer is refused unless it is for this browser, from this issuer, with a sound ID token', async () => {
  const altered = (onReturn) => outcome('ana', undefined, { onReturn });
  expect(await altered((url) => url.searchParams.set('state', 'another'))).toBe('state_mismatch');
  expect(await altered((_url, jar) => jar.clear())).toBe('state_mismatch');
  expect(await altered((url) => url.searchParams.set('iss', server.url))).toBe('issuer_mismatch');
  expect(await altered((url) => url.searchParams.set('code', 'another'))).toBe('invalid_code');

  let earlier: string;
  provider.onTokens = (tokens) => ((earlier = tokens.id_token), delete tokens.id_token);
  expect(await outcome('ana')).toBe('misconfigured');
  provider.onTokens = (tokens) => (tokens.id_token = earlier);
  expect(await outcome('ana')).toBe('unable_to_get_user_info');
  provider.onTokens = (tokens) =>
    (tokens.id_token = tokens.id_token.replace(/[^.]+$/, earlier.split('.')[2]));
  expect(await outcome('ana')).toBe('unable_to_get_user_info');
  provider.onTokens = null;
  expect((await clientFor(server.url).send('POST', '/api/auth/sign-in/social', {})).status).toBe(404);
});

test('passwords go off only once an admin has come through, and the command line is a way back in', async () => {
  await restartWith({ PASSWORD_SIGN_IN: 'off' });
  expect((await admin.get('/single-sign-on')).passwords).toBe('waiting');
  expect(await withPassword(ADMIN)).toBe(200);
  const { url } = await admin.post('/invitations', { email: 'late@example.com', role: 'viewer' });
  const { user } = await signIn('admin', {});
  expect(user).toMatchObject({ name: ADMIN.name, role: 'admin' });
  expect((await methods()).passwords).toBe(false);
  expect(await withPassword(ADMIN)).toBe(403);
  const acceptance = { token: url.split('=')[1], name: 'Late', password: ADMIN.password };
  expect((await admin.send('POST', '/invitations/accept', acceptance)).status).toBe(403);
  expect((await admin.send('POST', `/people/${user.id}/reset-link`)).status).toBe(403);

  // Ana has never had a password.
  provider.isDown = true;
  expect((await admin.get('/single-sign-on')).provider.problem).toMatch(/cannot be reached/);
  vi.stubEnv('DATABASE_URL', base.DATABASE_URL);
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  await resetPassword('silva@example.com', { json: true });
  const recovery = JSON.parse(printed.mock.calls[0][0]);
  printed.mockRestore();
  vi.unstubAllEnvs();
  expect(await withPassword({ ...recovery, password: ADMIN.password })).toBe(403);
  expect(await withPassword(recovery)).toBe(200);
  await server.sql(`update users set recovery_until = recovery_until - interval '1 day'`);
  expect(await withPassword(recovery)).toBe(403);
  provider.isDown = false;

  // Another issuer, which no admin has come through. It is also not what this provider calls itself.
  await restartWith({ PASSWORD_SIGN_IN: 'off', OIDC_ISSUER: `${provider.issuer}/alias` });
  expect(await outcome('admin')).toBe('misconfigured');
  expect((await admin.get('/single-sign-on')).provider.problem).toMatch(/calls itself/);
  expect((await methods()).passwords).toBe(true);
  await restartWith({ PASSWORD_SIGN_IN: 'off', OIDC_ISSUER: '', OIDC_CLIENT_ID: '', OIDC_CLIENT_SECRET: '' });
  expect(await outcome('admin')).toBe('not_set_up');
  expect(await withPassword(ADMIN)).toBe(200);
});

test('a claim gives and takes roles at each sign-in, but never from the last admin', async () => {
  await restartWith({
    OIDC_SCOPES: 'groups',
    OIDC_ROLE_CLAIM: 'groups',
    OIDC_ROLE_MAP: 'IT team=admin, growth=marketer',
    OIDC_DEFAULT_ROLE: 'none',
    OIDC_ALLOWED_DOMAINS: 'example.org',
  });
  const bo = (...groups: string[]) => signIn('bo', { email: 'bo@example.org', groups });
  expect((await bo('admin')).outcome).toBe('not_invited');
  expect(await outcome('cy', { groups: ['growth'] })).toBe('domain');
  expect(await outcome('ana')).toBe('operator');
  expect(await outcome('admin', { groups: ['growth'] })).toBe('admin');

  const boss = await bo('growth', 'IT team');
  expect(boss.outcome).toBe('admin');
  await boss.post('/invitations', { email: 'friend@example.org', role: 'admin' });
  expect((await bo('growth')).outcome).toBe('marketer');
  expect(await admin.all('/invitations')).toMatchObject([{ email: 'late@example.com' }]);
  expect((await bo()).outcome).toBe('no_role');
  expect((await boss.get('/session')).user).toBeNull();
  expect((await auditOf(boss.user.id)).map(({ after }) => after.role)).toEqual([
    'viewer',
    'marketer',
    'admin',
  ]);

  await admin.patch(`/people/${boss.user.id}`, { role: 'operator' });
  expect((await bo()).outcome).toBe('operator');
  await bo('IT team');
  expect(await outcome('admin')).toBe('marketer');
  expect((await bo()).outcome).toBe('admin');
});
