import * as z from 'zod';
import { appInputSchema, appPatchSchema, appSchema, createdAppSchema } from '../../model/app';
import { pageOf } from '../../model/common';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { deleteApp } from './delete-app';
import { createApp, getApp, listApps } from './queries';
import { updateApp } from './update-app';

const list = route(
  'GET /apps',
  {
    summary: 'List the apps that you can use',
    scope: 'server',
    permission: 'signed_in',
    reply: pageOf(appSchema),
  },
  async ({ services, caller }) => ({
    items: await listApps(services.db, caller.type === 'user' ? caller.appIds : []),
    nextCursor: null,
  }),
);

const create = route(
  'POST /apps',
  {
    summary: 'Create an app and its three keys',
    scope: 'server',
    permission: 'server:manage',
    body: appInputSchema,
    reply: createdAppSchema,
    status: 201,
  },
  ({ services, body, caller }) => createApp(services.db, body, caller),
);

const get = route(
  'GET /',
  { summary: 'Get the app', permission: 'read', reply: appSchema },
  ({ services, appId }) => getApp(services.db, appId),
);

const update = route(
  'PATCH /',
  { summary: 'Change the app’s settings', permission: 'app:manage', body: appPatchSchema, reply: appSchema },
  (call) => call.services.editor.edit(call, (edit) => updateApp(edit, call.body)),
);

const remove = route(
  'DELETE /',
  {
    summary: 'Delete the app and all its data, for good',
    permission: 'server:manage',
    query: z.object({ confirm: z.string().describe('The app’s name.') }),
  },
  (call) => deleteApp(call, call.query.confirm),
);

export const appsFeature = { routes: [list, create, get, update, remove] } satisfies Feature;
