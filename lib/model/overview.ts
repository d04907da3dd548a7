import * as z from 'zod';
import { idSchema } from './common';

export const overviewSchema = z.object({
  enabledZones: z.int(),
  draftCampaigns: z.int(),
  hasReported: z.boolean().describe('Whether any device has.'),
  hasReportedLately: z.boolean().describe('Whether any device has in the last 24 hours.'),
  devicesInside: z.int().describe('Each once, however many zones it is in.'),
  fullZones: z.int().describe('At their capacity or over it.'),
  busiestZones: z
    .array(z.object({ zoneId: idSchema, name: z.string(), count: z.int().describe('Devices.') }))
    .describe('Up to five.'),
});
export type Overview = z.infer<typeof overviewSchema>;
