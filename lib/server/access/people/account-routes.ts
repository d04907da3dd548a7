import { and, desc, eq, gt, ne, or } from 'drizzle-orm';
import * as z from 'zod';
import { nameSchema } from '../../../model/common';
import { accountSchema } from '../../../model/people';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { sessions } from '../../schema/auth';
import { NOW } from '../../schema/columns';
import { IS_PUSHED_TO } from '../../schema/staff-browsers';
import type { Auth } from '../auth/auth';
import { currentSession } from '../auth/current-session';
import { getPerson, updatePerson } from './people';

interface Needs {
  db: Database;
  bus: Bus;
  auth: Auth;
}

const route = routeNeeding<Needs>();

const own = { scope: 'server', permission: 'signed_in' } as const;

const get = route(
  'GET /account',
  { ...own, summary: 'Your account, and where it is signed in', reply: accountSchema },
  async (call, { db, auth }) => {
    const current = await currentSession(auth, call.http);
    const rows = await db
      .select()
      .from(sessions)
      .where(and(eq(sessions.userId, current.userId), or(gt(sessions.expiresAt, NOW), IS_PUSHED_TO)))
      .orderBy(desc(sessions.createdAt));
    const signIns = rows.map(({ id, createdAt, ipAddress, userAgent }) => ({
      createdAt: createdAt.toISOString(),
      address: ipAddress || null,
      userAgent: userAgent || null,
      isCurrent: id === current.id,
    }));
    return { ...(await getPerson(db, current.userId)), signIns };
  },
);

const rename = route(
  'PATCH /account',
  { ...own, summary: 'Change your name', body: z.object({ name: nameSchema }) },
  async (call, { db, bus, auth }) =>
    updatePerson({ db, bus, caller: call.caller }, (await currentSession(auth, call.http)).userId, call.body),
);

const signOutElsewhere = route(
  'DELETE /account/sign-ins',
  { ...own, summary: 'Sign out everywhere but here' },
  async (call, { db, bus, auth }) => {
    const { id, userId } = await currentSession(auth, call.http);
    await db.delete(sessions).where(and(eq(sessions.userId, userId), ne(sessions.id, id)));
    bus.publish('access', {});
  },
);

export const accountRoutes = [get, rename, signOutElsewhere];
