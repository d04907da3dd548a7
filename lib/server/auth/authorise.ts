import { type Permission, STANDING_NAMES, type Standing, may, personMay } from '../../model/permissions';
import { Problem, notFound } from '../http/problem';
import type { Access, HttpContext } from '../http/route';
import type { Services } from '../services';
import { appExists } from '../apps/queries';
import type { Caller } from './caller';
import { refuseCrossSite } from './cross-site';

function demand(standing: Standing, permission: Permission): void {
  if (!may(standing, permission)) {
    const who = STANDING_NAMES[standing].toLowerCase();
    throw new Problem(403, `This needs the permission "${permission}", which no ${who} has.`);
  }
}

/** The key in `Bearer KEY` or Basic `appId:KEY`, and the app that the latter names. */
function readAuthorization(header: string): { token: string; appId?: string } {
  const [scheme = '', value = ''] = header.trim().split(/\s+/);
  if (scheme.toLowerCase() === 'bearer') return { token: value };
  if (scheme.toLowerCase() !== 'basic') return { token: '' };
  const [appId, token = ''] = Buffer.from(value, 'base64').toString().split(':');
  return { token, appId };
}

async function authoriseKey(
  services: Services,
  access: Access,
  appId: string,
  header: string,
): Promise<Caller> {
  const claim = readAuthorization(header);
  const key = await services.keys.find(claim.token);
  if (!key || (claim.appId ?? key.appId) !== key.appId) {
    throw new Problem(401, 'That key is not valid. It may have been revoked or have expired.');
  }
  if (access === 'signed_in' || access === 'anyone')
    throw new Problem(403, 'This needs a signed-in person, not a key.');
  if (appId && key.appId !== appId) throw new Problem(403, 'That key belongs to another app.');
  demand(key.kind, access);
  return key;
}

/** Finds who is calling, and throws unless they may. */
export async function authorise(
  services: Services,
  access: Access,
  appId: string,
  http: HttpContext,
): Promise<Caller> {
  if (access === 'anyone') return { type: 'anyone' };
  const { authorization } = http.env.incoming.headers;
  if (authorization) return authoriseKey(services, access, appId, authorization);
  const user = await services.auth.userOf(http);
  if (!user) throw new Problem(401, 'Sign in, or send a key as "Authorization: Bearer KEY".');
  refuseCrossSite(http, services.publicUrl);
  if (appId && user.appIds && !user.appIds.includes(appId))
    throw new Problem(403, 'You do not have access to this app.');
  if (access !== 'signed_in') demand(user.role, access);
  if (access !== 'signed_in' && !personMay(user, access))
    throw new Problem(403, 'This needs an admin of all apps.');
  if (appId && !(await appExists(services.db, appId))) throw notFound('app');
  return { type: 'user', ...user };
}
