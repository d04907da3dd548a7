import { betterAuth } from 'better-auth/minimal';
import { twoFactor } from 'better-auth/plugins/two-factor';
import { eq } from 'drizzle-orm';
import type { Logger } from 'pino';
import * as z from 'zod';
import type { User } from '../../../model/session';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { checkStorable, parseJson, readBytes } from '../../platform/http/body';
import { clientAddress } from '../../platform/http/client-address';
import type { HttpContext } from '../../platform/http/route';
import { Problem, parseOrRefuse } from '../../platform/problem';
import type { Settings } from '../../platform/settings';
import { users } from '../../schema/auth';
import { recordChanges } from '../audit/record';
import type { LimitAttempts } from './attempts';
import { refuseCrossSite } from './cross-site';
import { type SignInSettings, guardPasswordSignIn } from './methods';
import { headersOf, sharedOptions } from './options';
import { spendResetLinks } from './passwords';

/**
 * The only parts of better-auth that can be posted to: no one signs up with a password of their own accord.
 * Beside each is what the audit trail says when a signed-in person does it.
 */
const OPEN_PATHS = new Map<string, object | null>([
  ['/api/auth/sign-in/email', null],
  ['/api/auth/sign-out', null],
  ['/api/auth/change-password', { password: 'changed' }],
  ['/api/auth/two-factor/enable', null],
  ['/api/auth/two-factor/verify-totp', { twoFactorEnabled: true }],
  ['/api/auth/two-factor/verify-backup-code', null],
  ['/api/auth/two-factor/disable', { twoFactorEnabled: false }],
]);

const MOST_BODY_BYTES = 2 ** 20;

const text = z.string().optional();
/** Other fields are dropped. One of them would let a browser skip the second step for a month, out of an admin's sight. */
const bodySchema = z.object({
  email: text,
  password: text,
  currentPassword: text,
  newPassword: text,
  code: text,
});

export interface Auth {
  /** Serves `/api/auth/*`. */
  handle(http: HttpContext): Promise<Response>;
  /** The person whose cookie came with the request. */
  userOf(http: HttpContext): Promise<User | null>;
  sessionOf(http: HttpContext): Promise<{ id: string; userId: string } | null>;
}

interface Needs {
  db: Database;
  bus: Bus;
  log: Logger;
  publicUrl: string;
  settings: Pick<Settings, 'trustProxy'> & SignInSettings;
  /** Its name labels the account in an authenticator app. */
  brand: { name: string };
  limitAttempts: LimitAttempts;
}

export async function createAuth({
  db,
  bus,
  log,
  publicUrl,
  settings,
  brand,
  limitAttempts,
}: Needs): Promise<Auth> {
  const auth = betterAuth({
    ...(await sharedOptions(db, publicUrl)),
    emailAndPassword: { enabled: true, disableSignUp: true, minPasswordLength: 10 },
    plugins: [twoFactor()],
    logger: { log: (_level, message) => log.debug(message) },
  });

  async function sessionOf(http: HttpContext): ReturnType<Auth['sessionOf']> {
    if (!http.env.incoming.headers.cookie) return null;
    return (await auth.api.getSession({ headers: http.req.raw.headers }))?.session ?? null;
  }

  async function userOf(http: HttpContext): Promise<User | null> {
    const session = await sessionOf(http);
    if (!session) return null;
    const { id, name, email, role, appIds } = users;
    const [user] = await db
      .select({ id, name, email, role, appIds })
      .from(users)
      .where(eq(id, session.userId));
    return user ?? null;
  }

  async function handle(http: HttpContext): Promise<Response> {
    const { path } = http.req;
    if (!OPEN_PATHS.has(path)) throw new Problem(404, 'There is no such route.');
    refuseCrossSite(http, publicUrl);
    const body = parseOrRefuse(bodySchema, parseJson(await readBytes(http.env.incoming, MOST_BODY_BYTES)));
    checkStorable(body);
    const [address, user] = [clientAddress(http.env.incoming, settings), await userOf(http)];
    const headers = headersOf(http, settings);
    // In an authenticator's link, a colon ends the issuer.
    const issuer = brand.name.replaceAll(':', '');
    // A new password always ends the other sign-ins: it may be changing because someone else has the old one.
    const sent = JSON.stringify({ ...body, issuer, revokeOtherSessions: true });
    const send = (): Promise<Response> =>
      auth.handler(new Request(publicUrl + path, { method: 'POST', headers, body: sent }));
    // The second step of a sign-in names no one. better-auth counts wrong codes against the account itself.
    const account = (path.endsWith('/email') ? body.email?.toLowerCase() : user?.email) ?? address;
    const attempt = path.endsWith('/email') ? () => guardPasswordSignIn(db, settings, account, send) : send;
    const response = await (path.endsWith('/sign-out')
      ? send()
      : limitAttempts({ address, account }, attempt));
    if (!response.ok) return response;
    if (user && path.endsWith('/change-password')) await spendResetLinks(db, user.id);
    const after = OPEN_PATHS.get(path);
    if (user && after) {
      const change = { kind: 'person', id: user.id, before: { name: user.name }, after };
      await recordChanges(db, { appId: null, caller: { type: 'user', ...user } }, [change]);
    }
    if (user) bus.publish('access', {});
    return response;
  }

  return { handle, userOf, sessionOf };
}
