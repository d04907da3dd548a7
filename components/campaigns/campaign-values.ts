import { useFormContext, useWatch } from 'react-hook-form';
import { withoutBlanks } from '@/lib/client/form-values';
import { type Action, actionSchema } from '@/lib/model/action';
import type { CampaignFields } from '@/lib/model/campaign';
import {
  NEW_MESSAGE,
  messageBody,
  messageValues,
  typedMessage,
  unlessJson,
} from '../messages/message-values';
import { isTriggered } from './describe-campaign';
import { type ZoneTestValues, zoneTestBody, zoneTestValues } from './zone-test-values';

/** As in the API, but with null for whatever is left out: a missing field would fall back to its saved value. */
type Blanked<Value> = Value extends unknown[]
  ? Value
  : Value extends object
    ? {
        [Key in keyof Value]-?:
          Blanked<Exclude<Value[Key], undefined>> | (undefined extends Value[Key] ? null : never);
      }
    : Value;

export const BLANK_ACTION = {
  ...NEW_MESSAGE,
  openIn: 'app',
  genericURL: '',
  iosURL: '',
  androidURL: '',
  data: [] as { key: string; text: string }[],
  fallback: 'enable',
  addTags: [] as string[],
  removeTags: [] as string[],
};
export type ActionValues = typeof BLANK_ACTION & Pick<Action, 'type'>;

export type CampaignValues = Blanked<Omit<CampaignFields, 'actions' | 'zoneProperties' | 'goal'>> & {
  actions: ActionValues[];
  zoneProperties: ZoneTestValues[];
  goal: typeof BLANK_GOAL | null;
};

export const BLANK_ATTRIBUTION = { actionName: '', itemId: '', minDwellSeconds: 300, windowSeconds: 604_800 };
export const BLANK_GOAL = {
  type: 'visit',
  zoneIds: [] as string[],
  zoneTags: [] as string[],
  zoneProperties: [] as ZoneTestValues[],
  actionName: '',
  itemId: '',
  windowSeconds: 604_800,
};

function actionValues(action: Action): ActionValues {
  if (action.type === 'message') return { ...BLANK_ACTION, type: 'message', ...messageValues(action) };
  // Text that would be read back as something else, such as "10", keeps its quotes.
  const data = Object.entries(action.type === 'custom' ? action.data : {}).map(([key, value]) => ({
    key,
    text: typeof value === 'string' && unlessJson(value) === value ? value : JSON.stringify(value),
  }));
  return { ...BLANK_ACTION, ...action, data };
}

function withBlanks<Value extends object>(keys: (keyof Value)[], value: Value): Blanked<Value> {
  return { ...Object.fromEntries(keys.map((key) => [key, null])), ...value } as Blanked<Value>;
}

export function toValues(fields: CampaignFields): CampaignValues {
  const { trigger, schedule, audience, conditions, limits, attribution, goal } = fields;
  const spans = (schedule.spans ?? []).map((span) => withBlanks(['startsAt', 'endsAt'], span));
  const history = (audience.history ?? []).map((test) => withBlanks(['withinSeconds'], test));
  const speed =
    conditions.speed && withBlanks(['minMetersPerSecond', 'maxMetersPerSecond'], conditions.speed);
  return {
    ...fields,
    trigger: {
      dwellSeconds: 300,
      dwellAfter: 'enter',
      direction: null,
      band: null,
      segmentId: null,
      ...trigger,
    },
    schedule: { startsAt: null, endsAt: null, hours: [], ...schedule, spans },
    audience: { tags: '', segmentId: null, properties: [], ...audience, history },
    conditions: { fenceShare: null, earnedActivity: null, ...conditions, speed: speed ?? null },
    limits: withBlanks(
      [
        'minEvents',
        'minEventsPeriodSeconds',
        'maxEvents',
        'maxEventsPeriodSeconds',
        'cooldownSeconds',
        'group',
      ],
      limits,
    ),
    attribution: { ...BLANK_ATTRIBUTION, ...attribution },
    zoneProperties: fields.zoneProperties.map(zoneTestValues),
    goal: goal && {
      ...BLANK_GOAL,
      ...goal,
      zoneProperties: (goal.type === 'visit' && goal.zoneProperties?.map(zoneTestValues)) || [],
    },
    actions: fields.actions.map(actionValues),
  } as CampaignValues;
}

function actionBody(action: ActionValues): object {
  if (action.type === 'message') return { type: 'message', ...messageBody(action) };
  const pairs = action.data
    .filter(({ key }) => key.trim())
    .map(({ key, text }) => [key.trim(), unlessJson(text)]);
  return { ...action, data: Object.fromEntries(pairs) };
}

/** For the preview: none while it is too incomplete to show. */
export function typedAction(action: ActionValues): Action | [] {
  if (action.type === 'message') return typedMessage(action);
  return actionSchema.safeParse(withoutBlanks(actionBody(action))).data ?? [];
}

export function toBody(values: CampaignValues): Record<string, unknown> {
  const { kind, schedule, goal } = values;
  const { dwellSeconds, dwellAfter, direction, band, segmentId } = values.trigger;
  const type = values.trigger.type === 'join' && !isTriggered(kind) ? 'enter' : values.trigger.type;
  return withoutBlanks({
    ...values,
    trigger: {
      type,
      ...(type === 'dwell' && { dwellSeconds, dwellAfter }),
      ...(type === 'cross' && { direction }),
      ...(type === 'enter' && { band }),
      ...(type === 'join' && { segmentId }),
    },
    zoneProperties: values.zoneProperties.map(zoneTestBody),
    goal: goal && {
      ...goal,
      // Left out when empty, so that saving a goal which has neither does not change it.
      zoneTags: goal.zoneTags.length > 0 ? goal.zoneTags : null,
      zoneProperties: goal.zoneProperties.length > 0 ? goal.zoneProperties.map(zoneTestBody) : null,
    },
    ...(type === 'join' && segmentId && { zoneIds: [], zoneTags: [], zoneProperties: [] }),
    schedule: { ...schedule, spans: schedule.spans?.length ? schedule.spans : null },
    ...(kind === 'attribution' && { audience: {}, conditions: {} }),
    attribution: kind === 'attribution' ? values.attribution : null,
    actions: kind === 'attribution' ? [] : values.actions.map(actionBody),
  }) as Record<string, unknown>;
}

/** One field of the builder's form, kept current. */
export function useCampaignValue<Name extends keyof CampaignValues>(name: Name): CampaignValues[Name] {
  return useWatch({ name });
}

export function useHasError(...names: (keyof CampaignValues)[]): boolean {
  const { errors } = useFormContext<CampaignValues>().formState;
  return names.some((name) => errors[name]);
}
