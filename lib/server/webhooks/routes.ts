import { and, eq } from 'drizzle-orm';
import * as z from 'zod';
import { pageOf } from '../../model/common';
import {
  messageQuerySchema,
  messageSourceSchema,
  webhookHealthSchema,
  webhookInputSchema,
  webhookMessageSchema,
  webhookPatchSchema,
  webhookSchema,
  webhookWithSecretSchema,
} from '../../model/webhook';
import { notFound } from '../http/problem';
import { route } from '../http/route';
import { perServer } from '../services';
import { Dispatcher } from './dispatcher';
import {
  createEndpoint,
  deleteEndpoint,
  findEndpoints,
  getEndpoint,
  newSecret,
  refuseUncallable,
  toWebhook,
  updateEndpoint,
} from './endpoints';
import { UNDELIVERED, listHealth, listMessages, resend, sentTo } from './messages';
import { sendTest } from './send-test';
import { webhookMessages } from './tables';

export const dispatcherOf = perServer((services) => new Dispatcher(services));

// Even reading needs it: addresses and headers hold other services' credentials.
const permission = 'app:manage';

export const webhookRoutes = [
  route(
    'GET /webhooks',
    { summary: 'List webhooks', permission, reply: pageOf(webhookSchema) },
    async ({ services, appId }) => ({
      items: (await findEndpoints(services.db, appId)).map(toWebhook),
      nextCursor: null,
    }),
  ),
  route(
    'POST /webhooks',
    {
      summary: 'Create a webhook. Only this reply holds its signing secret',
      permission,
      body: webhookInputSchema,
      reply: webhookWithSecretSchema,
      status: 201,
    },
    async (call) => {
      refuseUncallable(call.services.outbound, call.body);
      const endpoint = await call.services.editor.edit(call, (edit) => createEndpoint(edit, call.body));
      return { ...toWebhook(endpoint), secret: endpoint.secret };
    },
  ),
  route('GET /webhooks/{id}', { summary: 'Get a webhook', permission, reply: webhookSchema }, async (call) =>
    toWebhook(await getEndpoint(call.services.db, call.appId, call.params.id)),
  ),
  route(
    'PATCH /webhooks/{id}',
    {
      summary: 'Change the given fields of a webhook',
      permission,
      body: webhookPatchSchema,
      reply: webhookSchema,
    },
    async (call) => {
      refuseUncallable(call.services.outbound, call.body);
      return toWebhook(
        await call.services.editor.edit(call, (edit) => updateEndpoint(edit, call.params.id, call.body)),
      );
    },
  ),
  route('DELETE /webhooks/{id}', { summary: 'Delete a webhook and its messages', permission }, (call) =>
    call.services.editor.edit(call, (edit) => deleteEndpoint(edit, call.params.id)),
  ),
  route(
    'POST /webhooks/{id}/secret',
    { summary: 'Replace the signing secret', permission, reply: webhookWithSecretSchema },
    async (call) => {
      const secret = newSecret();
      const endpoint = await call.services.editor.edit(call, (edit) =>
        updateEndpoint(edit, call.params.id, { secret }),
      );
      return { ...toWebhook(endpoint), secret };
    },
  ),
  route(
    'POST /webhooks/{id}/test',
    { summary: 'Send a test message and wait for the answer', permission, reply: webhookMessageSchema },
    async ({ services, appId, params }) =>
      sendTest(services, await getEndpoint(services.db, appId, params.id)),
  ),
  route(
    'GET /webhooks/health',
    {
      summary: 'Count what each webhook has not yet received',
      permission,
      reply: pageOf(webhookHealthSchema),
    },
    async ({ services, appId }) => ({ items: await listHealth(services.db, appId), nextCursor: null }),
  ),
  route(
    'GET /webhooks/messages',
    {
      summary: 'List messages and their attempts, newest first',
      permission,
      query: messageQuerySchema,
      reply: pageOf(webhookMessageSchema),
    },
    ({ services, appId, query }) => listMessages(services.db, appId, query),
  ),
  route(
    'POST /webhooks/messages/{id}/resend',
    { summary: 'Send a message again', permission },
    async ({ services, appId, params }) => {
      if ((await resend(services.db, appId, eq(webhookMessages.id, params.id))) === 0)
        throw notFound('message');
      dispatcherOf(services).endRests(appId);
    },
  ),
  route(
    'POST /webhooks/messages/resend',
    {
      summary: 'Send everything undelivered again, now',
      permission,
      body: messageSourceSchema,
      reply: z.object({ count: z.int() }),
    },
    async ({ services, appId, body }) => {
      const count = await resend(services.db, appId, and(sentTo(body.webhookId), UNDELIVERED));
      dispatcherOf(services).endRests(appId);
      return { count };
    },
  ),
] as const;
