import * as z from 'zod';
import type { AlertRule, Path } from './alert-rules';
import { secondsSchema } from './common';
import { emailSchema } from './session';
import { mapStrings } from './template';

type Params = NonNullable<NonNullable<AlertRule['event']>['params']>;

const MOST_RECIPIENTS = 50;
export const USUAL_ESCALATION_SECONDS = 300;

/** What stands for an address before those who may not edit rules. */
export const HIDDEN_ADDRESS = '(hidden)';

export const recipientsSchema = z
  .array(emailSchema, 'Write a list of addresses, such as ["duty@example.com"]')
  .max(MOST_RECIPIENTS, `Use at most ${MOST_RECIPIENTS} addresses`);

export const escalationSchema = z
  .number('Write a number of seconds, such as 300')
  .pipe(secondsSchema.min(1, 'Wait at least 1 second'));

const noticeParamsSchema = z
  .object({
    notify_emails: recipientsSchema,
    escalate_emails: recipientsSchema,
    escalate_after: escalationSchema,
  })
  .partial();

/** What is wrong with the rule's params for telling staff. The path starts at the param's name. */
export function noticeProblems({ event }: AlertRule): [Path, string][] {
  const issues = noticeParamsSchema.safeParse(event?.params ?? {}).error?.issues ?? [];
  return issues.map(({ path, message }) => [path as Path, message]);
}

function addressesIn(value: unknown): string[] {
  const valid = Array.isArray(value) ? value.flatMap((item) => emailSchema.safeParse(item).data ?? []) : [];
  return [...new Set(valid)].slice(0, MOST_RECIPIENTS);
}

export interface Recipients {
  first: string[];
  /** Told when nobody has acknowledged in time. */
  second: string[];
  secondAfterSeconds: number;
}

/** Stored rules may hold anything under these names, so whatever cannot be used is passed over. */
export function recipientsOf({ event }: AlertRule): Recipients {
  const params = event?.params ?? {};
  return {
    first: addressesIn(params.notify_emails),
    second: addressesIn(params.escalate_emails),
    secondAfterSeconds: escalationSchema.safeParse(params.escalate_after).data ?? USUAL_ESCALATION_SECONDS,
  };
}

/** Leaves out the lists that name someone to e-mail. */
export function withoutRecipients(params: Params): Params {
  const isUsed = ([name, value]: [string, unknown]): boolean =>
    (name === 'notify_emails' || name === 'escalate_emails') && addressesIn(value).length > 0;
  return Object.fromEntries(Object.entries(params).filter((entry) => !isUsed(entry)));
}

/** Also under a misspelt name, such as `notify_email`. */
export function hideRecipients(params: Params): Params {
  const hide = (text: string): string => (text.includes('@') ? HIDDEN_ADDRESS : text);
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [
      name,
      /mail|notif|escal/i.test(name) ? mapStrings(value, hide) : value,
    ]),
  );
}

export const staffPushSchema = z.object({
  vapidPublicKey: z.string().describe('The `applicationServerKey` with which a browser subscribes.'),
  isOn: z.boolean().describe('Whether the browser of this sign-in is pushed the app’s incidents.'),
});

/** What a push to staff carries. */
export interface StaffNotice {
  /** One with the same tag replaces it on screen. */
  tag: string;
  title: string;
  text: string;
  /** The page to open, from the server's root. */
  path: string;
  time: number;
  /** It stays on screen until it is dismissed. */
  isUrgent: boolean;
}
