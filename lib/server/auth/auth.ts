import { drizzleAdapter } from 'better-auth/adapters/drizzle';
import { betterAuth } from 'better-auth/minimal';
import { eq } from 'drizzle-orm';
import type { User } from '../../model/session';
import { Problem } from '../http/problem';
import type { HttpContext } from '../http/route';
import type { Services } from '../services';
import { refuseCrossSite } from './cross-site';
import { serverSecret } from './secrets';
import { accounts, sessions, users, verifications } from './tables';

/** The only parts of better-auth that are reachable. People are created by invitation, never by signing up. */
const OPEN_PATHS = new Set(['/api/auth/sign-in/email', '/api/auth/sign-out']);

export interface Auth {
  /** Serves `/api/auth/*`. */
  handle(http: HttpContext): Promise<Response>;
  /** The person whose cookie came with the request. */
  userOf(http: HttpContext): Promise<User | null>;
}

export async function createAuth({ db, bus, log, publicUrl }: Services): Promise<Auth> {
  const auth = betterAuth({
    appName: 'Hereabouts',
    baseURL: publicUrl,
    secret: await serverSecret(db, 'sign-in'),
    database: drizzleAdapter(db, {
      provider: 'pg',
      schema: { user: users, session: sessions, account: accounts, verification: verifications },
    }),
    emailAndPassword: { enabled: true, disableSignUp: true, minPasswordLength: 10 },
    // Our own check takes its place, and also accepts the other names that the server is reached by.
    advanced: { cookiePrefix: 'hereabouts', disableOriginCheck: true, disableCSRFCheck: true },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
    logger: { log: (_level, message) => log.debug(message) },
  });
  return {
    async handle(http) {
      if (!OPEN_PATHS.has(http.req.path)) throw new Problem(404, 'There is no such route.');
      refuseCrossSite(http, publicUrl);
      const response = await auth.handler(http.req.raw);
      bus.publish('access', {});
      return response;
    },
    async userOf(http) {
      if (!http.env.incoming.headers.cookie) return null;
      const session = await auth.api.getSession({ headers: http.req.raw.headers });
      if (!session) return null;
      const { id, name, email, role, appIds } = users;
      const [user] = await db
        .select({ id, name, email, role, appIds })
        .from(users)
        .where(eq(id, session.user.id));
      return user ?? null;
    },
  };
}
