import * as z from 'zod';
import type { Brand } from '../../catalog/branding/brand';
import type { Database } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { sendNow } from '../outbox/send-now';
import { type Mailer, mailMessage } from './mailer';

const route = routeNeeding<{ db: Database; stopping: AbortSignal; brand: Brand; mailer: Mailer }>();

export const mailRoutes = [
  route(
    'GET /mail',
    {
      summary: 'Find whether this server can send e-mail',
      permission: 'alerts:write',
      reply: z.object({ isSetUp: z.boolean() }),
    },
    (_call, { mailer }) => ({ isSetUp: mailer.isSetUp }),
  ),
  route(
    'POST /mail/test',
    {
      summary: 'Send yourself a test e-mail, and wait for the mail server’s answer',
      permission: 'keys:manage',
      reply: z.object({ to: z.string(), problem: z.string().nullable() }),
    },
    async ({ appId, caller }, { db, stopping, brand, mailer }) => {
      const to = caller.type === 'user' ? caller.email : '';
      const mail = mailMessage({
        to,
        subject: `A test from ${brand.name}`,
        text: 'E-mail from this server reaches you.',
      });
      const { result } = await sendNow(db, stopping, appId, mail, mailer);
      return { to, problem: result.next === 'done' ? null : result.detail };
    },
  ),
];
