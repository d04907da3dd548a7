import * as z from 'zod';
import { idSchema, pageOf } from './common';
import { periodSchema } from './insights';

const figures = {
  triggered: z.int(),
  sent: z.int().describe('Fired, whether or not it reached the device.'),
  delivered: z.int().describe('The device said that it has it.'),
  opened: z.int(),
};

const comparedCampaignSchema = z.object({
  campaignId: idSchema,
  name: z.string(),
  status: z.enum(['draft', 'active', 'paused', 'archived', 'deleted']).describe('Today.'),
  ...figures,
});
export type ComparedCampaign = z.infer<typeof comparedCampaignSchema>;

export const comparisonSchema = pageOf(comparedCampaignSchema).extend({
  period: periodSchema,
  totals: z.object(figures),
});
export type CampaignComparison = z.infer<typeof comparisonSchema>;

/** That a published campaign was never triggered is news. That a draft was not is none. */
export function isWorthShowing({ status, triggered }: ComparedCampaign): boolean {
  return triggered > 0 || status === 'active';
}

export const RECEIPTS_NOTE =
  'Only your own app and the phone page report deliveries and opens, so the true numbers may be higher. The open rate is of firings.';

export const weeklyReportSchema = z.object({
  isOn: z.boolean(),
  canSend: z.boolean().describe('False on a server without `SMTP_URL`.'),
});
