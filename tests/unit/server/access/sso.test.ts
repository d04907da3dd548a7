import { expect, test } from 'vitest';
import { destination, explainRefusal } from '@/lib/model/sso';
import { identityOf } from '@/lib/server/access/sso/identity';
import { readSettings } from '@/lib/server/platform/settings';

const OIDC = { OIDC_ISSUER: 'https://id.example.com/', OIDC_CLIENT_ID: 'a', OIDC_CLIENT_SECRET: 'b' };

test.each([
  [
    { OIDC_CLIENT_ID: '', OIDC_CLIENT_SECRET: '' },
    'OIDC_ISSUER is set, so OIDC_CLIENT_ID and OIDC_CLIENT_SECRET must',
  ],
  [{ OIDC_ISSUER: '' }, 'OIDC_CLIENT_ID is set, so OIDC_ISSUER must'],
  [{ OIDC_ISSUER: 'http://id.example.com' }, 'OIDC_ISSUER must be the provider’s https address'],
  [{ OIDC_ISSUER: 'https://id.example.com/.well-known/openid-configuration' }, 'without /.well-known'],
  [{ OIDC_ROLE_CLAIM: 'groups' }, 'OIDC_ROLE_CLAIM is set, so OIDC_ROLE_MAP must'],
  [{ OIDC_ROLE_CLAIM: 'groups', OIDC_ROLE_MAP: 'it=boss' }, 'OIDC_ROLE_MAP must be a list'],
  [{ OIDC_DEFAULT_ROLE: 'boss' }, 'OIDC_DEFAULT_ROLE must be one of'],
  [{ OIDC_ALLOWED_DOMAINS: '*.example.com' }, 'OIDC_ALLOWED_DOMAINS must be a list'],
])('the settings %j stop the start', (env, message) => {
  expect(() => readSettings({ ...OIDC, ...env })).toThrow(message);
});

function identity(claims: object, claim = 'groups') {
  const { oidc } = readSettings({
    ...OIDC,
    OIDC_ROLE_CLAIM: claim,
    OIDC_ROLE_MAP: 'ops=operator,cn=it=admin',
  });
  return identityOf({ sub: '1', email: 'a@example.com', email_verified: true, ...claims }, oidc);
}

test.each([
  ['groups', { groups: 'ops' }, 'operator'],
  ['groups', { groups: ['ops', 'cn=it'] }, 'admin'],
  ['groups', { groups: ['admin', 'constructor', null] }, null],
  ['realm.roles', { realm: { roles: ['ops'] } }, 'operator'],
  ['realm.roles', {}, null],
  ['https://example.com/roles', { 'https://example.com/roles': ['ops'] }, 'operator'],
])('the claim %s in %j gives the role %s', (name, claims, role) => {
  expect(identity(claims, name).role).toBe(role);
});

test('an address counts only if the provider says that it is verified', () => {
  for (const claims of [{ email_verified: 'true' }, { email_verified: undefined, xms_edov: true }])
    expect(identity({ ...claims, name: 'A\0na' })).toMatchObject({
      accountId: 'https://id.example.com 1',
      name: 'Ana',
    });
  for (const email_verified of [undefined, false, 'false'])
    expect(() => identity({ email_verified })).toThrow('email_verified');
});

test('an address that only lower case makes the same as another is refused', () => {
  expect(identity({ email: 'Kim@example.com' }).email).toBe('kim@example.com');
  expect(() => identity({ email: '\u212Aim@example.com' })).toThrow('no usable "email" claim');
});

test('a link can choose neither the words of a refusal nor a page outside the dashboard', () => {
  for (const code of ['Call this number', 'constructor'])
    expect(explainRefusal(code)).toMatch(/^Single sign-on failed/);
  for (const next of ['//example.com', '/\\example.com', 'https://example.com', '/api/auth/sso', null])
    expect(destination(next)).toBe('/overview');
});
