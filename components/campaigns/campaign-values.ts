import { useFormContext, useWatch } from 'react-hook-form';
import { withoutBlanks } from '@/lib/client/form-values';
import type { Action } from '@/lib/model/action';
import type { CampaignFields } from '@/lib/model/campaign';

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
  title: '',
  text: '',
  imageUrl: '',
  /** JSON, as typed. */
  payload: '',
  url: '',
  openIn: 'app',
  genericURL: '',
  iosURL: '',
  androidURL: '',
  data: [] as { key: string; text: string }[],
  fallback: 'enable',
};
export type ActionValues = typeof BLANK_ACTION & Pick<Action, 'type'>;

export type CampaignValues = Blanked<Omit<CampaignFields, 'actions'>> & { actions: ActionValues[] };

export const BLANK_ATTRIBUTION = { actionName: '', itemId: '', minDwellSeconds: 300, windowSeconds: 604_800 };
export const BLANK_GOAL = { type: 'visit', zoneIds: [], actionName: '', itemId: '', windowSeconds: 604_800 };

function unlessJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

function actionValues(action: Action): ActionValues {
  const payload = action.type === 'message' && action.payload ? JSON.stringify(action.payload, null, 2) : '';
  // Text that would be read back as something else, such as "10", keeps its quotes.
  const data = Object.entries(action.type === 'custom' ? action.data : {}).map(([key, value]) => ({
    key,
    text: typeof value === 'string' && unlessJson(value) === value ? value : JSON.stringify(value),
  }));
  return { ...BLANK_ACTION, ...action, payload, data };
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
    trigger: { dwellSeconds: 300, dwellAfter: 'enter', direction: null, ...trigger },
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
    goal: goal && { ...BLANK_GOAL, ...goal },
    actions: fields.actions.map(actionValues),
  } as CampaignValues;
}

export function actionBody({ payload, data, ...action }: ActionValues): object {
  const pairs = data.filter(({ key }) => key.trim()).map(({ key, text }) => [key.trim(), unlessJson(text)]);
  return { ...action, payload: payload.trim() ? unlessJson(payload) : null, data: Object.fromEntries(pairs) };
}

export function toBody(values: CampaignValues): Record<string, unknown> {
  const { kind, schedule } = values;
  const { type, dwellSeconds, dwellAfter, direction } = values.trigger;
  return withoutBlanks({
    ...values,
    trigger: {
      type,
      ...(type === 'dwell' && { dwellSeconds, dwellAfter }),
      ...(type === 'cross' && { direction }),
    },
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
