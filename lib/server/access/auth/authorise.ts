import { eq } from 'drizzle-orm';
import { ID_PATTERN } from '../../../model/common';
import { type Permission, STANDING_NAMES, type Standing, may, personMay } from '../../../model/permissions';
import type { Caller } from '../../platform/caller';
import type { Db } from '../../platform/db/database';
import type { Access, Authorise } from '../../platform/http/route';
import { Problem, notFound } from '../../platform/problem';
import { apps } from '../../schema/apps';
import type { KeyRing } from '../keys/key-ring';
import type { Auth } from './auth';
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

export async function authoriseKey(
  keyRing: KeyRing,
  access: Access,
  appId: string,
  header: string,
): Promise<Caller> {
  const claim = readAuthorization(header);
  const key = await keyRing.find(claim.token);
  if (!key || (claim.appId ?? key.appId) !== key.appId) {
    throw new Problem(401, 'That key is not valid. It may have been revoked or have expired.');
  }
  if (access === 'signed_in' || access === 'anyone')
    throw new Problem(403, 'This needs a signed-in person, not a key.');
  if (appId && key.appId !== appId) throw new Problem(403, 'That key belongs to another app.');
  demand(key.kind, access);
  return key;
}

async function appExists(db: Db, id: string): Promise<boolean> {
  return ID_PATTERN.test(id) && (await db.$count(apps, eq(apps.id, id))) > 0;
}

interface Needs {
  db: Db;
  auth: Auth;
  keyRing: KeyRing;
  publicUrl: string;
}

export function authoriser({ db, auth, keyRing, publicUrl }: Needs): Authorise {
  return async (access, appId, http) => {
    if (access === 'anyone') return { type: 'anyone' };
    const { authorization } = http.env.incoming.headers;
    if (authorization) return authoriseKey(keyRing, access, appId, authorization);
    const user = await auth.userOf(http);
    if (!user) throw new Problem(401, 'Sign in, or send a key as "Authorization: Bearer KEY".');
    refuseCrossSite(http, publicUrl);
    if (appId && user.appIds && !user.appIds.includes(appId))
      throw new Problem(403, 'You do not have access to this app.');
    if (access !== 'signed_in') demand(user.role, access);
    if (access !== 'signed_in' && !personMay(user, access))
      throw new Problem(403, 'This needs an admin of all apps.');
    if (appId && !(await appExists(db, appId))) throw notFound('app');
    return { type: 'user', ...user };
  };
}
