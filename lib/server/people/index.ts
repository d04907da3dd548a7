import * as z from 'zod';
import { pageOf } from '../../model/common';
import {
  acceptanceSchema,
  invitationInputSchema,
  invitationSchema,
  linkSchema,
  linkTokenSchema,
  personPatchSchema,
  personSchema,
} from '../../model/people';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { accept, invite, listInvitations, makeResetLink, openLink, withdraw } from './invitations';
import { findPeople, removePerson, updatePerson } from './people';

const admins = { scope: 'server', permission: 'server:manage' } as const;
const linkHolders = { scope: 'server', permission: 'anyone' } as const;

const routes = [
  route(
    'GET /people',
    { ...admins, summary: 'List people', reply: pageOf(personSchema) },
    async ({ services }) => ({
      items: await findPeople(services.db),
      nextCursor: null,
    }),
  ),
  route(
    'PATCH /people/{personId}',
    { ...admins, summary: 'Change a person’s role or apps', body: personPatchSchema, reply: personSchema },
    (call) => updatePerson(call, call.params.personId, call.body),
  ),
  route('DELETE /people/{personId}', { ...admins, summary: 'Remove a person' }, (call) =>
    removePerson(call, call.params.personId),
  ),
  route(
    'POST /people/{personId}/reset-link',
    {
      ...admins,
      summary: 'Make a link with which a person sets a new password',
      reply: linkSchema,
      status: 201,
    },
    (call) => makeResetLink(call, call.params.personId),
  ),
  route(
    'GET /invitations',
    { ...admins, summary: 'List invitations that have not been accepted', reply: pageOf(invitationSchema) },
    async ({ services }) => ({ items: await listInvitations(services.db), nextCursor: null }),
  ),
  route(
    'POST /invitations',
    {
      ...admins,
      summary: 'Make a link that invites someone',
      body: invitationInputSchema,
      reply: linkSchema,
      status: 201,
    },
    (call) => invite(call, call.body),
  ),
  route('DELETE /invitations/{id}', { ...admins, summary: 'Withdraw an invitation' }, (call) =>
    withdraw(call, call.params.id),
  ),
  route(
    'POST /invitations/check',
    {
      ...linkHolders,
      summary: 'Say who an invitation or reset link is for',
      body: linkTokenSchema,
      reply: invitationSchema.pick({ email: true, role: true }).extend({ isReset: z.boolean() }),
    },
    async ({ services, body }) => {
      const { email, role, userId } = await openLink(services.db, body.token);
      return { email, role, isReset: userId !== null };
    },
  ),
  route(
    'POST /invitations/accept',
    { ...linkHolders, summary: 'Use an invitation or reset link to set a password', body: acceptanceSchema },
    (call) => accept(call, call.body),
  ),
] as const;

export const peopleFeature = { routes } satisfies Feature;
