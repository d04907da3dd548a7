import * as z from 'zod';
import { occupancySchema } from './occupancy';

export const overviewSchema = z.object({
  enabledZones: z.int(),
  draftCampaigns: z.int(),
  hasPublished: z
    .boolean()
    .describe('Whether any campaign has left its draft, even if it is now paused or deleted.'),
  hasReported: z.boolean().describe('Whether any device has.'),
  hasReportedLately: z.boolean().describe('Whether any device has in the last 24 hours.'),
  devicesInside: z.int().describe('Each once, however many zones it is in.'),
  fullZones: z.int().describe('At their capacity or over it.'),
  busiestZones: z
    .array(
      occupancySchema.pick({ zoneId: true, count: true, people: true }).extend({
        name: z.string(),
        hasCounter: z.boolean(),
        stale: z.boolean().describe('What `people` comes from has gone quiet.'),
      }),
    )
    .describe('Up to five.'),
});
export type Overview = z.infer<typeof overviewSchema>;
