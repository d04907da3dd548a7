import * as z from 'zod';
import { actionSchema, messageFields } from './action';
import { audienceSchema } from './audience';
import { idSchema, instantSchema, nameSchema, patchOf, savedFields, secondsSchema } from './common';
import { triggerTypeSchema } from './event';
import { directionSchema } from './fence';
import { hoursSchema } from './hours';
import { BANDS } from './vocabulary';
import { choosesZones } from './chooses-zones';
import { zoneChoiceSchema } from './zone-choice';

const periodSchema = secondsSchema.positive('A period must be longer than 0');

const triggerSchema = z
  .object({
    type: triggerTypeSchema,
    segmentId: idSchema.optional().describe('For `join`, which needs no zone.'),
    dwellSeconds: periodSchema.optional(),
    dwellAfter: z.enum(['enter', 'exit']).optional().describe('`exit`: the time away after leaving.'),
    direction: directionSchema.optional(),
    band: z
      .enum(BANDS)
      .optional()
      .describe('For `enter`: waits until a beacon of the zone is this near or nearer.'),
  })
  .refine((trigger) => trigger.type !== 'dwell' || trigger.dwellSeconds !== undefined, {
    path: ['dwellSeconds'],
    error: 'Say how long the device must stay',
  })
  .refine((trigger) => trigger.type !== 'join' || trigger.segmentId, {
    path: ['segmentId'],
    error: 'Choose a segment',
  });

const spanSchema = z
  .object({ startsAt: instantSchema.nullish(), endsAt: instantSchema.nullish() })
  .refine((span) => !span.startsAt || !span.endsAt || span.startsAt < span.endsAt, {
    path: ['endsAt'],
    error: 'The end must come after the start',
  });

const scheduleSchema = spanSchema.safeExtend({
  spans: z.array(spanSchema).max(100).optional().describe('Further spans; being inside any one is enough.'),
  hours: hoursSchema.optional(),
});

const conditionsSchema = z.object({
  fenceShare: z
    .object({
      percent: z.number().positive().max(100),
      withinSeconds: periodSchema,
      inOrder: z.boolean().default(false),
    })
    .optional(),
  speed: z
    .object({
      minMetersPerSecond: z.number().min(0).optional(),
      maxMetersPerSecond: z.number().min(0).optional(),
    })
    .refine((speed) => (speed.minMetersPerSecond ?? 0) <= (speed.maxMetersPerSecond ?? Infinity), {
      path: ['maxMetersPerSecond'],
      error: 'The top speed must not be below the lowest',
    })
    .optional(),
  earnedActivity: z
    .object({
      activity: z.enum(['walking', 'running', 'cycling']),
      readings: z.int().min(1).max(100).default(3),
      trialSeconds: secondsSchema.default(90),
      vehicleSeconds: secondsSchema.default(300),
      tellsLoss: z
        .boolean()
        .optional()
        .describe('The device gets an `ineligible` action when it loses the reward.'),
    })
    .optional(),
});

const countSchema = z.int().min(1).max(1_000);

const limitsSchema = z.object({
  minEvents: countSchema.optional().describe('Fires from this trigger on: 3 means the third.'),
  minEventsPeriodSeconds: periodSchema.optional(),
  maxEvents: countSchema.optional(),
  maxEventsPeriodSeconds: periodSchema.optional(),
  cooldownSeconds: secondsSchema.optional(),
  group: nameSchema.optional().describe('Campaigns in one group share these counters.'),
});

const inAppEventFields = { actionName: nameSchema, itemId: nameSchema.optional() };

const attributionSchema = z.object({
  ...inAppEventFields,
  minDwellSeconds: secondsSchema.default(0),
  windowSeconds: periodSchema.default(604_800),
});

const zoneChoice = zoneChoiceSchema.shape;

const goalSchema = z.discriminatedUnion('type', [
  z
    .object({
      type: z.literal('visit'),
      zoneIds: zoneChoice.zoneIds,
      zoneTags: zoneChoice.zoneTags.unwrap().optional().describe('As in a campaign.'),
      zoneProperties: zoneChoice.zoneProperties.unwrap().optional().describe('As in a campaign.'),
      windowSeconds: periodSchema,
    })
    .refine(choosesZones, { path: ['zoneIds'], error: 'Choose at least one zone' }),
  z.object({ type: z.literal('in_app_event'), ...inAppEventFields, windowSeconds: periodSchema }),
]);

export const campaignInputSchema = z.object({
  name: nameSchema,
  kind: z.enum(['notification', 'listening', 'attribution', 'page']).default('notification'),
  status: z.enum(['draft', 'active', 'paused', 'archived']).default('draft'),
  ...zoneChoice,
  trigger: triggerSchema.default({ type: 'enter' }),
  schedule: scheduleSchema.default({}),
  audience: audienceSchema.default({}),
  conditions: conditionsSchema.default({}),
  limits: limitsSchema.default({}),
  priority: z.int().min(-1_000).max(1_000).default(0).describe('Higher goes first.'),
  actions: z.array(actionSchema).max(20).default([]),
  attribution: attributionSchema.nullable().default(null),
  goal: goalSchema.nullable().default(null),
  holdoutPercent: z.number().min(0).max(100).default(0),
  variants: z
    .array(z.object({ name: nameSchema, ...messageFields }))
    .max(9)
    .default([])
    .describe('Other wordings of the first message. Devices split evenly; the original is variant 0.'),
});
export const campaignPatchSchema = patchOf(campaignInputSchema);
export const campaignSchema = campaignInputSchema.extend(savedFields);

export type CampaignFields = z.output<typeof campaignInputSchema>;
export type Campaign = z.output<typeof campaignSchema>;

/** A campaign as typed so far. With an `id`, it stands in for the saved one. */
export const unsavedCampaignSchema = campaignInputSchema.extend({ id: idSchema.optional() });

export const findingSchema = z.object({
  severity: z
    .enum(['never', 'partly'])
    .describe('Whether it can never fire, or only not everywhere or for everyone.'),
  field: z.string(),
  message: z.string(),
});
export type Finding = z.infer<typeof findingSchema>;

export const campaignSummarySchema = campaignSchema
  .pick({ id: true, version: true, name: true, kind: true, status: true, trigger: true })
  .extend({
    state: z
      .enum(['draft', 'live', 'scheduled', 'ended', 'blocked', 'paused', 'archived'])
      .describe('An active campaign is live, scheduled, ended, or blocked by a finding.'),
    nextActiveAt: z.string().nullable().describe('The next time that its dates and hours hold in some zone.'),
    timeZone: z.string().nullable().describe('Of that zone.'),
    zoneCount: z.int(),
    zoneNames: z.array(z.string()).describe('The first two.'),
    directionName: z
      .string()
      .optional()
      .describe('What its zones call the trigger’s direction, if they agree.'),
    findings: z.array(findingSchema),
    recentSends: z
      .array(z.int())
      .describe('Firings on each of the last seven days in the app’s time zone, ending with today.'),
  });
export type CampaignSummary = z.output<typeof campaignSummarySchema>;
