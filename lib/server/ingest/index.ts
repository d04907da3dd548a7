import * as z from 'zod';
import { positionListOf, positionSchema, positionsReplySchema } from '../../model/position';
import type { Feature } from '../feature';
import { route } from '../http/route';
import { repeat } from '../jobs/repeat';
import { sweepDue } from './sweeper';
import { positionsBodySchema, takePositions } from './take-positions';

const SWEEP_PAUSE_MS = 200;

const positions = route(
  'POST /positions',
  {
    summary: 'Report positions and beacon sightings, and get the actions that they fire',
    permission: 'ingest',
    cors: true,
    body: positionsBodySchema,
    documentedBody: z.object({ positions: positionListOf(positionSchema) }),
    reply: positionsReplySchema,
  },
  takePositions,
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
