import { and, eq } from 'drizzle-orm';
import * as z from 'zod';
import { pageOf } from '../../../model/common';
import {
  type ShareLimits,
  type ShareLink,
  shareLinkInputSchema,
  shareLinkSchema,
  sharedStatusSchema,
  sharedViewSchema,
} from '../../../model/share-link';
import type { VenueFloor } from '../../../model/venue';
import type { Editor } from '../../access/editor';
import { hashToken, randomToken } from '../../access/secrets';
import type { RuleSet, RuleSets } from '../../catalog/rule-sets';
import { planQuerySchema, servePlanFile } from '../../catalog/venues/serve-plan-file';
import { zoneStore } from '../../catalog/zones/store';
import type { Bus } from '../../platform/db/bus';
import type { Database, Db } from '../../platform/db/database';
import type { OpenStream } from '../../platform/http/event-stream';
import { routeNeeding } from '../../platform/http/route';
import { Problem, invalid, notFound } from '../../platform/problem';
import type { Settings } from '../../platform/settings';
import { shareLinks } from '../../schema/live';
import { hasOccupancy } from '../../tracking/occupancy/zone-facts';
import type { LiveHubs } from './hub';
import { ZoneLens, withOwnEdits } from './limited-stream';
import { sharedStatus } from './shared-status';
import { sharedVenues, sharedView } from './shared-view';

interface Needs {
  settings: Settings;
  publicUrl: string;
  db: Database;
  bus: Bus;
  openStream: OpenStream;
  ruleSets: RuleSets;
  editor: Editor;
  hubs: LiveHubs;
}

const route = routeNeeding<Needs>();

const permission = 'alerts:write';
const shown = {
  id: shareLinks.id,
  name: shareLinks.name,
  zoneIds: shareLinks.zoneIds,
  shows: shareLinks.shows,
  createdAt: shareLinks.createdAt,
};
const open = { scope: 'server', permission: 'anyone' } as const;

async function linkOf(db: Db, token: string): Promise<ShareLimits & { appId: string }> {
  const [link] = await db
    .select()
    .from(shareLinks)
    .where(eq(shareLinks.tokenHash, hashToken(token)));
  if (!link) throw new Problem(404, 'This link does not work. It may have been revoked.');
  return link;
}

/** A word says how near a zone is to its capacity. */
function refuseWordless(ruleSet: RuleSet, limits: ShareLimits): void {
  const zones = limits.zoneIds?.flatMap((id) => ruleSet.zones.get(id) ?? []) ?? [...ruleSet.zones.values()];
  const wordless = zones.filter((zone) => !hasOccupancy(zone) || zone.capacity === null);
  if (limits.zoneIds && wordless[0])
    throw invalid('zoneIds', `“${wordless[0].name}” has no capacity to be quiet, busy or full against`);
  if (wordless.length === zones.length)
    throw invalid('shows', 'Words need a zone with a capacity, and none has one');
}

export const sharingRoutes = [
  route(
    'GET /share-links',
    { summary: 'List the read-only links to the live counts', permission, reply: pageOf(shareLinkSchema) },
    async ({ appId }, { db }) => ({
      items: await db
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
      body: shareLinkInputSchema,
      reply: shareLinkSchema.extend({ token: z.string(), url: z.string() }),
      status: 201,
    },
    (call, { publicUrl, editor, ruleSets }) =>
      editor.edit(call, async (edit) => {
        const { tx, appId, changes } = edit;
        await zoneStore.demand(edit, 'zoneIds', call.body.zoneIds ?? []);
        if (call.body.shows === 'words') refuseWordless(await ruleSets.current(appId, tx), call.body);
        const token = randomToken();
        const values = { ...call.body, appId, tokenHash: hashToken(token) };
        const [link] = (await tx.insert(shareLinks).values(values).returning(shown)) as [ShareLink];
        changes.push({ kind: 'share_link', id: link.id, before: null, after: link });
        return { ...link, token, url: `${publicUrl}/wall?token=${token}` };
      }),
  ),
  route(
    'DELETE /share-links/{id}',
    { summary: 'Revoke a read-only link', permission },
    async (call, { bus, editor }) => {
      await editor.edit(call, async ({ tx, appId, changes }) => {
        const own = and(eq(shareLinks.appId, appId), eq(shareLinks.id, call.params.id));
        const [link] = await tx.delete(shareLinks).where(own).returning(shown);
        if (!link) throw notFound('link');
        changes.push({ kind: 'share_link', id: link.id, before: link, after: null });
      });
      bus.publish('access', {});
    },
  ),
  route(
    'GET /shared/{token}',
    { summary: 'Get the zones and plans that a read-only link shows', ...open, reply: sharedViewSchema },
    async ({ params }, { settings, db, ruleSets }) => {
      const link = await linkOf(db, params.token);
      return {
        ...(await sharedView(db, await ruleSets.current(link.appId), link)),
        map: { mapboxToken: settings.mapboxToken, styleUrl: settings.mapStyleUrl, photonUrl: null },
      };
    },
  ),
  route(
    'GET /shared/{token}/status',
    { summary: "Find how full each of a read-only link's zones is", ...open, reply: sharedStatusSchema },
    async ({ params }, { db, ruleSets }) => {
      const link = await linkOf(db, params.token);
      return sharedStatus(db, await ruleSets.current(link.appId), link);
    },
  ),
  route(
    'GET /shared/{token}/stream',
    {
      summary: "Follow a read-only link's counts, as server-sent events",
      ...open,
      reply: 'text/event-stream',
    },
    async (call, { db, openStream, hubs, ruleSets }) => {
      const check = (): ReturnType<typeof linkOf> => linkOf(db, call.params.token);
      const link = await check();
      const { appId, zoneIds } = link;
      if (link.shows === 'words')
        throw new Problem(403, 'This link shows words, not counts. Read its status instead.');
      if (!zoneIds) return openStream(call, check, (stream) => hubs.watch(appId, stream, false));
      const view = async (): Promise<string> =>
        JSON.stringify(await sharedView(db, await ruleSets.current(appId), link));
      const first = await view();
      return openStream(call, check, (stream) =>
        hubs.watch(appId, withOwnEdits(stream, first, view), false, new ZoneLens(new Set(zoneIds))),
      );
    },
  ),
  route(
    'GET /shared/{token}/plan-files/{id}',
    {
      summary: 'Get a floor plan through a read-only link',
      ...open,
      query: planQuerySchema,
      reply: 'application/octet-stream',
    },
    async ({ params, query }, { db, ruleSets }) => {
      const link = await linkOf(db, params.token);
      // The app may hold plans that were uploaded and never used, or have been taken down.
      const floors = sharedVenues(await ruleSets.current(link.appId), link).flatMap((venue) => venue.floors);
      // One GeoJSON file may hold other floors too.
      const isShown = ({ plan, level }: VenueFloor): boolean =>
        plan?.fileId === params.id && (!link.zoneIds || plan.type === 'image' || level === query.level);
      if (!floors.some(isShown)) throw notFound('plan file');
      return servePlanFile(db, link.appId, params.id, query.level);
    },
  ),
];
