import * as z from 'zod';
import { pageOf } from '../../../model/common';
import {
  acceptanceSchema,
  invitationInputSchema,
  invitationSchema,
  linkSchema,
  linkTokenSchema,
  personPatchSchema,
  personSchema,
} from '../../../model/people';
import { emailSchema } from '../../../model/session';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { clientAddress } from '../../platform/http/client-address';
import { routeNeeding } from '../../platform/http/route';
import type { Settings } from '../../platform/settings';
import { limitResets } from '../auth/attempts';
import { accept, openLink } from './accept';
import { mailForgottenPassword } from './forgotten';
import { getLink, invite, listInvitations, makeResetLink, withdraw } from './invitations';
import type { MailLink } from './link-mail';
import { findPeople, removePerson, updatePerson } from './people';

interface Needs {
  publicUrl: string;
  db: Database;
  bus: Bus;
  settings: Settings;
  mailLink: MailLink | null;
}

const route = routeNeeding<Needs>();

const admins = { scope: 'server', permission: 'server:manage' } as const;
const linkHolders = { scope: 'server', permission: 'anyone' } as const;

export const peopleRoutes = [
  route(
    'GET /people',
    { ...admins, summary: 'List people', reply: pageOf(personSchema) },
    async (_call, { db }) => ({
      items: await findPeople(db),
      nextCursor: null,
    }),
  ),
  route(
    'PATCH /people/{personId}',
    { ...admins, summary: 'Change a person’s role or apps', body: personPatchSchema, reply: personSchema },
    ({ caller, params, body }, { db, bus }) => updatePerson({ db, bus, caller }, params.personId, body),
  ),
  route(
    'DELETE /people/{personId}',
    { ...admins, summary: 'Remove a person' },
    ({ caller, params }, { db, bus }) => removePerson({ db, bus, caller }, params.personId),
  ),
  route(
    'POST /people/{personId}/reset-link',
    {
      ...admins,
      summary: 'Make a link with which a person sets a new password, and e-mail it if the server can',
      reply: linkSchema,
      status: 201,
    },
    ({ caller, params }, needs) => makeResetLink({ ...needs, caller }, params.personId),
  ),
  route(
    'GET /invitations',
    { ...admins, summary: 'List invitations that have not been accepted', reply: pageOf(invitationSchema) },
    async (_call, { db }) => ({ items: await listInvitations(db), nextCursor: null }),
  ),
  route(
    'POST /invitations',
    {
      ...admins,
      summary: 'Make a link that invites someone, and e-mail it if the server can',
      body: invitationInputSchema,
      reply: linkSchema,
      status: 201,
    },
    ({ caller, body }, needs) => invite({ ...needs, caller }, body),
  ),
  route(
    'GET /invitations/{id}',
    {
      ...admins,
      summary: 'See how the e-mail of an unused invitation or reset link went',
      reply: invitationSchema,
    },
    ({ params }, { db }) => getLink(db, params.id),
  ),
  route(
    'DELETE /invitations/{id}',
    { ...admins, summary: 'Withdraw an invitation' },
    ({ caller, params }, { db, bus }) => withdraw({ db, bus, caller }, params.id),
  ),
  route(
    'POST /invitations/check',
    {
      ...linkHolders,
      summary: 'Say who an invitation or reset link is for',
      body: linkTokenSchema,
      reply: invitationSchema.pick({ email: true, role: true }).extend({ isReset: z.boolean() }),
    },
    async ({ body }, { db }) => {
      const { email, role, userId } = await openLink(db, body.token);
      return { email, role, isReset: userId !== null };
    },
  ),
  route(
    'POST /invitations/accept',
    { ...linkHolders, summary: 'Use an invitation or reset link to set a password', body: acceptanceSchema },
    ({ caller, body }, needs) => accept({ ...needs, caller }, body),
  ),
  route(
    'POST /forgotten-password',
    {
      ...linkHolders,
      summary: 'Have a reset link e-mailed. The answer does not say whether the address has an account',
      body: z.object({ email: emailSchema }),
    },
    ({ http, body: { email } }, needs) =>
      mailForgottenPassword(needs, email, () =>
        limitResets(needs.db, clientAddress(http.env.incoming, needs.settings), email),
      ),
  ),
];
