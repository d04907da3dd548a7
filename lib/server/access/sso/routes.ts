import { ssoStatusSchema } from '../../../model/sso';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { type SignInSettings, passwordsAreOn } from '../auth/methods';
import { joiningDomains } from './newcomers';
import { discover } from './provider';
import { CALLBACK_PATH } from './single-sign-on';

const route = routeNeeding<{ settings: SignInSettings; publicUrl: string; db: Database }>();

export const ssoRoutes = [
  route(
    'GET /single-sign-on',
    {
      summary: 'See how single sign-on is set up, and whether its provider answers',
      scope: 'server',
      permission: 'server:manage',
      reply: ssoStatusSchema,
    },
    async (_call, { settings, publicUrl, db }) => {
      const { oidc, passwordSignIn } = settings;
      const redirectUri = publicUrl + CALLBACK_PATH;
      if (!oidc) return { redirectUri, provider: null, passwords: 'on' as const };
      const provider = {
        issuer: oidc.issuer,
        problem: await discover(oidc.issuer).then(
          () => null,
          (error: Error) => error.message,
        ),
        domains: await joiningDomains(db, oidc),
        defaultRole: oidc.defaultRole,
        roleClaim: oidc.roleClaim?.name ?? null,
      };
      const asked = (await passwordsAreOn(db, settings)) ? ('waiting' as const) : ('off' as const);
      return { redirectUri, provider, passwords: passwordSignIn ? ('on' as const) : asked };
    },
  ),
];
