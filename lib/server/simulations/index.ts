import { positionListOf, positionSchema } from '../../model/position';
import { simulationInputSchema, simulationSchema } from '../../model/simulation';
import type { Feature } from '../feature';
import { checkStorable } from '../http/body';
import { route } from '../http/route';
import { simulate } from './simulate';

const create = route(
  'POST /simulations',
  {
    summary: 'Run positions through the app’s rules, storing and sending nothing',
    permission: 'simulate',
    body: simulationInputSchema,
    documentedBody: simulationInputSchema.extend({ positions: positionListOf(positionSchema) }),
    reply: simulationSchema,
  },
  async ({ services, appId, body }) => {
    checkStorable([body.campaign, body.devices]);
    return simulate(services.db, await services.ingest.rules(appId), body);
  },
);

export const simulationsFeature = { routes: [create] } satisfies Feature;
