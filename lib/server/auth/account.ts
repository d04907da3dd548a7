import { and, desc, eq, gt, ne } from 'drizzle-orm';
import * as z from 'zod';
import { nameSchema } from '../../model/common';
import { accountSchema } from '../../model/people';
import { NOW } from '../db/columns';
import { Problem } from '../http/problem';
import { type Call, route } from '../http/route';
import { getPerson, updatePerson } from '../people/people';
import { sessions } from './tables';

const own = { scope: 'server', permission: 'signed_in' } as const;

async function currentSession({
  services,
  http,
}: Pick<Call, 'services' | 'http'>): Promise<{ id: string; userId: string }> {
  const session = await services.auth.sessionOf(http);
  if (!session) throw new Problem(401, 'Sign in again.');
  return session;
}

const get = route(
  'GET /account',
  { ...own, summary: 'Your account, and where it is signed in', reply: accountSchema },
  async (call) => {
    const { db } = call.services;
    const current = await currentSession(call);
    const rows = await db
      .select()
      .from(sessions)
      .where(and(eq(sessions.userId, current.userId), gt(sessions.expiresAt, NOW)))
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
  async (call) => updatePerson(call, (await currentSession(call)).userId, call.body),
);

const signOutElsewhere = route(
  'DELETE /account/sign-ins',
  { ...own, summary: 'Sign out everywhere but here' },
  async (call) => {
    const { id, userId } = await currentSession(call);
    await call.services.db.delete(sessions).where(and(eq(sessions.userId, userId), ne(sessions.id, id)));
    call.services.bus.publish('access', {});
  },
);

export const accountRoutes = [get, rename, signOutElsewhere] as const;
