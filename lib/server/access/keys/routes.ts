import { and, eq, ne } from 'drizzle-orm';
import * as z from 'zod';
import { nameSchema, pageOf } from '../../../model/common';
import {
  type CreatedKey,
  type Key,
  type KeyInput,
  createdKeySchema,
  keyInputSchema,
  keySchema,
  rotationSchema,
} from '../../../model/key';
import type { Bus } from '../../platform/db/bus';
import type { Database } from '../../platform/db/database';
import { type Call, routeNeeding } from '../../platform/http/route';
import { notFound } from '../../platform/problem';
import { keys } from '../../schema/keys';
import type { Edit, Editor } from '../editor';
import { KEY_COLUMNS, createKey } from './queries';
import { rotatedNames } from './rotated-names';

interface Needs {
  db: Database;
  bus: Bus;
  editor: Editor;
}

const route = routeNeeding<Needs>();

const permission = 'keys:manage';

/** Runs `work` on one of the app's keys, then has every server, and every open stream, check its credentials again. */
async function editKey<Result>(
  call: Call<'/{id}'>,
  { editor, bus }: { editor: Editor; bus: Bus },
  work: (edit: Edit, key: Key) => Promise<Result>,
): Promise<Result> {
  const result = await editor.edit(call, async (edit) => {
    const own = and(eq(keys.appId, edit.appId), eq(keys.id, call.params.id));
    const [key] = await edit.tx.select(KEY_COLUMNS).from(keys).where(own);
    if (!key) throw notFound('key');
    return work(edit, key);
  });
  bus.publish('access', {});
  return result;
}

async function addKey({ tx, appId, changes }: Edit, input: KeyInput): Promise<CreatedKey> {
  const { key, ...after } = await createKey(tx, appId, input);
  changes.push({ kind: 'key', id: after.id, before: null, after });
  return { ...after, key };
}

async function changeKey({ tx, changes }: Edit, before: Key, patch: Partial<Key>): Promise<Key> {
  await tx.update(keys).set(patch).where(eq(keys.id, before.id));
  const after = { ...before, ...patch };
  changes.push({ kind: 'key', id: before.id, before, after });
  return after;
}

const list = route(
  'GET /keys',
  { summary: 'List the app’s keys', permission, reply: pageOf(keySchema) },
  async ({ appId }, { db }) => ({
    items: await db.select(KEY_COLUMNS).from(keys).where(eq(keys.appId, appId)).orderBy(keys.id),
    nextCursor: null,
  }),
);

const create = route(
  'POST /keys',
  { summary: 'Create a key', permission, body: keyInputSchema, reply: createdKeySchema, status: 201 },
  (call, { editor }) => editor.edit(call, (edit) => addKey(edit, call.body)),
);

const rename = route(
  'PATCH /keys/{id}',
  { summary: 'Rename a key', permission, body: z.object({ name: nameSchema }), reply: keySchema },
  (call, { bus, editor }) => editKey(call, { editor, bus }, (edit, key) => changeKey(edit, key, call.body)),
);

const rotate = route(
  'POST /keys/{id}/rotate',
  {
    summary: 'Replace a key, leaving the old one working for a while',
    permission,
    body: rotationSchema,
    reply: createdKeySchema,
    status: 201,
  },
  (call, { bus, editor }) =>
    editKey(call, { editor, bus }, async (edit, old) => {
      const overlapEnd = Date.now() + call.body.overlapSeconds * 1_000;
      const end = Math.min(overlapEnd, old.expiresAt ? Date.parse(old.expiresAt) : Infinity);
      const others = await edit.tx
        .select({ name: keys.name })
        .from(keys)
        .where(and(eq(keys.appId, edit.appId), ne(keys.id, old.id)));
      const names = rotatedNames(old.name, new Set(others.map(({ name }) => name)));
      await changeKey(edit, old, { name: names.old, expiresAt: new Date(end).toISOString() });
      return addKey(edit, { name: names.fresh, kind: old.kind, expiresAt: call.body.expiresAt });
    }),
);

const revoke = route(
  'DELETE /keys/{id}',
  { summary: 'Revoke a key at once', permission },
  (call, { bus, editor }) =>
    editKey(call, { editor, bus }, async ({ tx, changes }, before) => {
      await tx.delete(keys).where(eq(keys.id, before.id));
      changes.push({ kind: 'key', id: before.id, before, after: null });
    }),
);

export const keyRoutes = [list, create, rename, rotate, revoke];
