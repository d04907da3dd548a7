import type { BetterAuthOptions } from 'better-auth';
import { drizzleAdapter } from 'better-auth/adapters/drizzle';
import type { Database } from '../../platform/db/database';
import { clientAddress } from '../../platform/http/client-address';
import type { HttpContext } from '../../platform/http/route';
import type { Settings } from '../../platform/settings';
import { accounts, sessions, twoFactors, users, verifications } from '../../schema/auth';
import { serverSecret } from '../secrets';

const ADDRESS_HEADER = 'x-client-address';

/** What makes a sign-in by password and one by single sign-on the same thing afterwards. */
export async function sharedOptions(
  db: Database,
  publicUrl: string,
): Promise<Omit<BetterAuthOptions, 'plugins'>> {
  return {
    appName: 'Hereabouts',
    baseURL: publicUrl,
    secret: await serverSecret(db, 'sign-in'),
    database: drizzleAdapter(db, {
      provider: 'pg',
      schema: {
        user: users,
        session: sessions,
        account: accounts,
        verification: verifications,
        twoFactor: twoFactors,
      },
    }),
    // Otherwise a stolen cookie would last for as long as it was used.
    session: { disableSessionRefresh: true },
    advanced: {
      cookiePrefix: 'hereabouts',
      ipAddress: { ipAddressHeaders: [ADDRESS_HEADER] },
      // Our own check takes its place, and also accepts the other names that the server is reached by.
      disableOriginCheck: true,
      disableCSRFCheck: true,
    },
    // It would answer 500 itself, even when the database is only away.
    onAPIError: { throw: true },
    rateLimit: { enabled: false },
    telemetry: { enabled: false },
  };
}

/** The request's headers as better-auth is to see them. */
export function headersOf(http: HttpContext, settings: Pick<Settings, 'trustProxy'>): Headers {
  const headers = new Headers(http.req.raw.headers);
  headers.set(ADDRESS_HEADER, clientAddress(http.env.incoming, settings));
  headers.set('content-type', 'application/json');
  return headers;
}
