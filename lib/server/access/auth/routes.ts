import { sessionSchema, setupSchema, userSchema } from '../../../model/session';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import type { Settings } from '../../platform/settings';
import type { Auth } from './auth';
import { passwordsAreOn } from './methods';
import { createFirstAdmin, needsSetup } from './setup';

interface Needs {
  settings: Settings;
  publicUrl: string;
  db: Database;
  auth: Auth;
}

const route = routeNeeding<Needs>();

const session = route(
  'GET /session',
  {
    summary: 'Who is signed in, and how to draw maps',
    scope: 'server',
    permission: 'anyone',
    reply: sessionSchema,
  },
  async ({ http }, { settings, publicUrl, db, auth }) => {
    const user = await auth.userOf(http);
    const map = {
      mapboxToken: settings.mapboxToken,
      styleUrl: settings.mapStyleUrl,
      photonUrl: settings.photonUrl,
    };
    const signIn = {
      ssoLabel: settings.oidc?.label ?? null,
      passwords: await passwordsAreOn(db, settings),
      sendsMail: settings.smtpUrl !== null,
    };
    return { user, needsSetup: !user && (await needsSetup(db)), publicUrl, signIn, map };
  },
);

const setup = route(
  'POST /setup',
  {
    summary: 'Create the first admin, with the token that the server printed',
    scope: 'server',
    permission: 'anyone',
    body: setupSchema,
    reply: userSchema,
    status: 201,
  },
  ({ body }, { db }) => createFirstAdmin(db, body),
);

export const authRoutes = [session, setup];
