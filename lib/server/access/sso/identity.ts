import { nameSchema } from '../../../model/common';
import { ROLES, type Role } from '../../../model/permissions';
import { emailSchema } from '../../../model/session';
import type { OidcSettings } from '../../platform/oidc-settings';
import { ssoAccountId } from '../auth/methods';
import { Refusal } from './refusal';

export type Claims = Record<string, unknown> & { sub: string };

/** Someone for whom the provider vouches. */
export interface Identity {
  accountId: string;
  email: string;
  name: string;
  /** What the role claim gives them, if anything. */
  role: Role | null;
}

/** A name with dots is a claim of its own, as an address is, or else a path such as `realm_access.roles`. */
function claimAt(claims: Claims, name: string): unknown {
  const step = (value: unknown, key: string): unknown => Reflect.get(Object(value), key);
  return claims[name] ?? name.split('.').reduce(step, claims);
}

/** Of several, the first in `ROLES`. */
function roleIn(claims: Claims, claim: OidcSettings['roleClaim']): Role | null {
  if (!claim) return null;
  const given = [claimAt(claims, claim.name) ?? []].flat().map((value) => claim.roles.get(String(value)));
  return ROLES.find((role) => given.includes(role)) ?? null;
}

export function identityOf(claims: Claims, oidc: Pick<OidcSettings, 'issuer' | 'roleClaim'>): Identity {
  const { data: email } = emailSchema.safeParse(claims.email);
  // The Kelvin sign becomes a plain k in lower case, which would make its address someone else's.
  if (!email || /\P{ASCII}/u.test(String(claims.email)))
    throw new Refusal('no_email', 'The provider gave no usable "email" claim.');
  // Microsoft Entra has a claim of its own for this, and some providers send a string.
  if (String(claims.email_verified ?? claims.xms_edov) !== 'true')
    throw new Refusal('unverified', 'The provider’s "email_verified" claim is not true.');
  const given = typeof claims.name === 'string' ? claims.name.replace(/[\p{Cc}\p{Cs}]/gu, '') : '';
  return {
    accountId: ssoAccountId(oidc.issuer, claims.sub),
    email,
    name: nameSchema.safeParse(given).data ?? email.slice(0, email.indexOf('@')),
    role: roleIn(claims, oidc.roleClaim),
  };
}
