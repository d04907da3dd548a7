import { ROLES, type Role } from '../../model/permissions';
import { type Parser, type Read, matching, webAddress } from './setting-parsers';
import { StartupError } from './startup-error';

export interface OidcSettings {
  issuer: string;
  clientId: string;
  clientSecret: string;
  /** Follows "Sign in with". */
  label: string;
  scopes: string[];
  /** Where people may join from with no invitation, or `*`. Null leaves it to the first admin's address. */
  allowedDomains: string[] | null;
  /** Null lets in only those who are invited or whom the claim gives a role. */
  defaultRole: Role | null;
  roleClaim: { name: string; roles: Map<string, Role> } | null;
}

const roleOf: Parser<Role> = (text) => ROLES.find((role) => role === text.trim().toLowerCase());

const words = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

/** The client's secret and people's tokens go there, so only a provider on this machine may do without TLS. */
const issuerOf: Parser<string> = (text) => {
  if (!webAddress(text) || /[?#@]|\/\.well-known\//.test(text)) return undefined;
  const { protocol, hostname } = new URL(text);
  const isLocal = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  return protocol === 'https:' || isLocal ? text.replace(/\/+$/, '') : undefined;
};

const domainsOf: Parser<string[]> = (text) => {
  const domains = words(text.toLowerCase()).map((domain) => domain.replace(/^@/, ''));
  const isValid = domains.every((domain) => /^(\*|[a-z\d-]+(\.[a-z\d-]+)+)$/.test(domain));
  return isValid && domains.length > 0 ? domains : undefined;
};

const rolesOf: Parser<Map<string, Role>> = (text) => {
  const roles = new Map<string, Role>();
  for (const pair of text.split(',')) {
    const [, value, name = ''] = /^\s*(\S.*?)\s*=([^=]*)$/.exec(pair) ?? [];
    const role = roleOf(name);
    if (!value || !role) return undefined;
    roles.set(value, role);
  }
  return roles;
};

function demandAll(needed: Record<string, unknown>): void {
  const [given] = Object.entries(needed).find(([, value]) => value) ?? [];
  const missing = Object.keys(needed).filter((name) => !needed[name]);
  if (given && missing.length > 0)
    throw new StartupError(
      `${given} is set, so ${new Intl.ListFormat('en-GB').format(missing)} must be set too.`,
    );
}

export function readOidcSettings(read: Read): OidcSettings | null {
  const line = matching(/^.+$/);
  const issuer = read('OIDC_ISSUER', 'the provider’s https address, without /.well-known/…', issuerOf);
  const clientId = read('OIDC_CLIENT_ID', 'one line', line);
  const clientSecret = read('OIDC_CLIENT_SECRET', 'one line', line, true);
  const label = read('OIDC_LABEL', 'a name of at most 30 characters', matching(/^.{1,30}$/));
  const scopes = read('OIDC_SCOPES', 'a list of scopes', words) ?? [];
  const allowedDomains = read(
    'OIDC_ALLOWED_DOMAINS',
    'a list such as example.com,example.org, or *',
    domainsOf,
  );
  const role = read('OIDC_DEFAULT_ROLE', `one of ${ROLES.join(', ')}, none`, (text) =>
    text.toLowerCase() === 'none' ? ('none' as const) : roleOf(text),
  );
  const name = read('OIDC_ROLE_CLAIM', 'the name of a claim', line);
  const roles = read(
    'OIDC_ROLE_MAP',
    `a list such as it-team=admin,growth=marketer, with roles among ${ROLES.join(', ')}`,
    rolesOf,
  );
  demandAll({ OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: clientSecret });
  if (!issuer || !clientId || !clientSecret) return null;
  demandAll({ OIDC_ROLE_CLAIM: name, OIDC_ROLE_MAP: roles });
  return {
    issuer,
    clientId,
    clientSecret,
    label: label ?? 'single sign-on',
    scopes: [...new Set(['openid', 'email', 'profile', ...scopes])],
    allowedDomains,
    defaultRole: role === 'none' ? null : (role ?? 'viewer'),
    roleClaim: name && roles ? { name, roles } : null,
  };
}
