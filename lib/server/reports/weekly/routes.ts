import { and, eq } from 'drizzle-orm';
import { weeklyReportSchema } from '../../../model/comparison';
import { getApp } from '../../catalog/apps/queries';
import type { Mailer } from '../../outgoing/mail/mailer';
import type { Caller } from '../../platform/caller';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { Problem } from '../../platform/problem';
import { reportSubscriptions as table } from '../../schema/reports';
import { dueWeek } from './week';

const route = routeNeeding<{ db: Database; mailer: Mailer }>();

const idOf = (caller: Caller): string => (caller.type === 'user' ? caller.id : '');

export const weeklyReportRoutes = [
  route(
    'GET /weekly-report',
    {
      summary: 'Find whether you get the report on all campaigns by e-mail',
      permission: 'signed_in',
      reply: weeklyReportSchema,
    },
    async ({ appId, caller }, { db, mailer }) => ({
      isOn: (await db.$count(table, and(eq(table.appId, appId), eq(table.userId, idOf(caller))))) > 0,
      canSend: mailer.isSetUp,
    }),
  ),
  route(
    'PUT /weekly-report',
    {
      summary: 'Start or stop getting that report, every Monday',
      permission: 'signed_in',
      body: weeklyReportSchema.pick({ isOn: true }),
      reply: weeklyReportSchema,
    },
    async ({ appId, caller, body: { isOn } }, { db, mailer }) => {
      const userId = idOf(caller);
      if (isOn && !mailer.isSetUp)
        throw new Problem(409, 'This server cannot send e-mail. Start it with SMTP_URL and MAIL_FROM.');
      if (isOn) {
        const settledTo = dueWeek((await getApp(db, appId)).timeZone, Date.now()).described.to;
        await db.insert(table).values({ appId, userId, settledTo }).onConflictDoNothing();
      } else await db.delete(table).where(and(eq(table.appId, appId), eq(table.userId, userId)));
      return { isOn, canSend: mailer.isSetUp };
    },
  ),
];
