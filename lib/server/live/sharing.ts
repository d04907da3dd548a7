import { and, eq } from 'drizzle-orm';
import * as z from 'zod';
import { pageOf } from '../../model/common';
import { type ShareLink, shareLinkSchema, sharedViewSchema } from '../../model/live';
import { getApp } from '../apps/queries';
import { hashToken, randomToken } from '../auth/secrets';
import type { Db } from '../db/database';
import { openEventStream } from '../http/event-stream';
import { Problem, notFound } from '../http/problem';
import { route } from '../http/route';
import { venuesFeature } from '../venues';
import { venueStore } from '../venues/store';
import { zoneStore } from '../zones/store';
import { watchCounts } from './hub';
import { listLiveZones } from './layout';
import { shareLinks } from './tables';

const permission = 'alerts:write';
const shown = { id: shareLinks.id, name: shareLinks.name, createdAt: shareLinks.createdAt };
const open = { scope: 'server', permission: 'anyone' } as const;

const [planRoute] = venuesFeature.routes.filter((other) => other.key === 'GET /plan-files/{id}');

async function appIdOf(db: Db, token: string): Promise<string> {
  const [link] = await db
    .select()
    .from(shareLinks)
    .where(eq(shareLinks.tokenHash, hashToken(token)));
  if (!link) throw new Problem(404, 'This link does not work. It may have been revoked.');
  return link.appId;
}

export const sharingRoutes = [
  route(
    'GET /share-links',
    { summary: 'List the read-only links to the live counts', permission, reply: pageOf(shareLinkSchema) },
    async ({ services, appId }) => ({
      items: await services.db
        .select(shown)
        .from(shareLinks)
        .where(eq(shareLinks.appId, appId))
        .orderBy(shareLinks.id),
      nextCursor: null,
    }),
  ),
  route(
    'POST /share-links',
    {
      summary: 'Create a read-only link. Only this reply holds its address',
      permission,
      body: shareLinkSchema.pick({ name: true }),
      reply: shareLinkSchema.extend({ token: z.string(), url: z.string() }),
      status: 201,
    },
    (call) =>
      call.services.editor.edit(call, async ({ tx, appId, changes }) => {
        const token = randomToken();
        const values = { ...call.body, appId, tokenHash: hashToken(token) };
        const [link] = (await tx.insert(shareLinks).values(values).returning(shown)) as [ShareLink];
        changes.push({ kind: 'share_link', id: link.id, before: null, after: link });
        return { ...link, token, url: `${call.services.publicUrl}/wall?token=${token}` };
      }),
  ),
  route('DELETE /share-links/{id}', { summary: 'Revoke a read-only link', permission }, async (call) => {
    await call.services.editor.edit(call, async ({ tx, appId, changes }) => {
      const own = and(eq(shareLinks.appId, appId), eq(shareLinks.id, call.params.id));
      const [link] = await tx.delete(shareLinks).where(own).returning(shown);
      if (!link) throw notFound('link');
      changes.push({ kind: 'share_link', id: link.id, before: link, after: null });
    });
    call.services.bus.publish('access', {});
  }),
  route(
    'GET /shared/{token}',
    { summary: 'Get the zones and plans that a read-only link shows', ...open, reply: sharedViewSchema },
    async ({ services, params }) => {
      const { db, settings } = services;
      const appId = await appIdOf(db, params.token);
      const { name, timeZone } = await getApp(db, appId);
      const fences = new Map((await zoneStore.find(db, appId)).map((zone) => [zone.id, zone.fences]));
      return {
        name,
        timeZone,
        map: { mapboxToken: settings.mapboxToken, styleUrl: settings.mapStyleUrl, photonUrl: null },
        zones: (await listLiveZones(services, appId)).map((zone) => ({
          ...zone,
          fences: fences.get(zone.id) ?? [],
        })),
        venues: await venueStore.find(db, appId),
      };
    },
  ),
  route(
    'GET /shared/{token}/stream',
    {
      summary: "Follow a read-only link's counts, as server-sent events",
      ...open,
      reply: 'text/event-stream',
    },
    async (call) => {
      const check = (): Promise<string> => appIdOf(call.services.db, call.params.token);
      const appId = await check();
      return openEventStream(call, check, (stream) => watchCounts(call.services, appId, stream, false));
    },
  ),
  route(
    'GET /shared/{token}/plan-files/{id}',
    {
      summary: 'Get a floor plan through a read-only link',
      ...open,
      query: planRoute?.query,
      reply: 'application/octet-stream',
    },
    async (call) =>
      planRoute?.handle({
        ...call,
        appId: await appIdOf(call.services.db, call.params.token),
      } as never) as Response,
  ),
] as const;
