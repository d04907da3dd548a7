import * as z from 'zod';
import { actionSchema, deliverySchema } from './action';
import { unsavedCampaignSchema } from './campaign';
import { epochMsSchema, idSchema, localeSchema } from './common';
import { explainedDecisionSchema } from './decision';
import { deviceIdSchema, devicePatchSchema } from './device';
import { eventSchema } from './event';
import { LIMITS } from './limits';
import { positionListOf, rejectionSchema } from './position';

export const simulationInputSchema = z.object({
  positions: positionListOf(z.unknown()),
  includeDrafts: z.boolean().default(false).describe('Treats drafts as active.'),
  campaign: unsavedCampaignSchema.optional().describe('Runs as active, without being saved.'),
  devices: z
    .array(devicePatchSchema.extend({ deviceId: deviceIdSchema }))
    .max(LIMITS.positionsPerRequest)
    .default([])
    .describe('Tags and properties to use in place of the stored ones.'),
  until: epochMsSchema
    .optional()
    .describe('Lets time run on to here, so that dwell timers and timeouts fire.'),
  locale: localeSchema,
});
export type SimulationInput = z.output<typeof simulationInputSchema>;

export const simulationSchema = z.object({
  events: z.array(eventSchema),
  decisions: z.array(explainedDecisionSchema),
  actions: z.array(deliverySchema),
  pages: z
    .array(z.object({ deviceId: z.string(), campaignId: z.string(), zoneId: idSchema, action: actionSchema }))
    .describe('What page campaigns would give each device at the end.'),
  rejected: z.array(rejectionSchema),
});
export type Simulation = z.output<typeof simulationSchema>;
