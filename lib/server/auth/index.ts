import { sessionSchema, setupSchema, userSchema } from '../../model/session';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { accountRoutes } from './account';
import { startForgetting } from './forget-expired';
import { createFirstAdmin, needsSetup } from './setup';

const session = route(
  'GET /session',
  {
    summary: 'Who is signed in, and how to draw maps',
    scope: 'server',
    permission: 'anyone',
    reply: sessionSchema,
  },
  async ({ services: { auth, db, settings, publicUrl }, http }) => {
    const user = await auth.userOf(http);
    const map = {
      mapboxToken: settings.mapboxToken,
      styleUrl: settings.mapStyleUrl,
      photonUrl: settings.photonUrl,
    };
    return { user, needsSetup: !user && (await needsSetup(db)), publicUrl, map };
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
  ({ services, body }) => createFirstAdmin(services.db, body),
);

export const authFeature = {
  routes: [session, setup, ...accountRoutes],
  start: startForgetting,
} satisfies Feature;
