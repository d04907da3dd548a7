import * as z from 'zod';
import { positionListOf, positionSchema, positionsReplySchema } from '../../model/position';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { repeat } from '../jobs/repeat';
import { readPositions } from './read-positions';
import { sweepDue } from './sweeper';

const SWEEP_PAUSE_MS = 200;

const positions = route(
  'POST /positions',
  {
    summary: 'Report positions and beacon sightings, and get the actions that they fire',
    permission: 'ingest',
    cors: true,
    body: z.object({ positions: positionListOf(z.unknown()) }),
    documentedBody: z.object({ positions: positionListOf(positionSchema) }),
    reply: positionsReplySchema,
  },
  async ({ services, appId, caller, body }) => {
    const { observations, indexes, rejected } = readPositions(body.positions, Date.now());
    const isPublic = caller.type === 'key' && caller.kind === 'public';
    const { actions, refused } = await services.ingest.observe(appId, observations, {
      isPublic,
      actions: 'reply',
    });
    if (refused.size > 0) {
      const reason = 'deviceId: This device has a token of its own, so the public key cannot speak for it';
      observations.forEach(
        ({ deviceId }, at) => refused.has(deviceId) && rejected.push({ index: indexes[at] ?? at, reason }),
      );
      rejected.sort((a, b) => a.index - b.index);
    }
    return { accepted: body.positions.length - rejected.length, rejected, actions };
  },
);

export const ingestFeature = {
  routes: [positions],
  start(services) {
    const { bus, ingest, log } = services;
    // Compiling another server's edit now keeps it out of the next commit.
    bus.on('edited', ({ appId }) => {
      if (ingest.lanes.has(appId)) ingest.rules(appId).catch(() => undefined);
    });
    return repeat(log, 'sweep', SWEEP_PAUSE_MS, () => sweepDue(services)).stop;
  },
} satisfies Feature;
