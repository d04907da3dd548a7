import type { App } from '../../../../model/app';
import type { Incident } from '../../../../model/incident';
import { CLOCK_PARTS, DATE_PARTS, DEFAULT_LOCALE, timeFormat } from '../../../../model/locale';
import type { StaffNotice } from '../../../../model/staff-notices';
import type { Mail } from '../../mail/mailer';

/** An incident, as staff are told of it. */
export type Told = Pick<Incident, 'id' | 'title' | 'text' | 'style' | 'place' | 'deviceId' | 'stale'> & {
  time: number;
};

/** Those that go in one message. */
export type Bundle = [Told, ...Told[]];

type Named = Pick<App, 'id' | 'name' | 'timeZone'>;

const MOST_LISTED = 30;

/** The device whose erasure takes the message with it. A message about several names none. */
export const deviceOf = ([first, ...others]: Bundle): string | null =>
  others.length === 0 ? first.deviceId : null;

function heading({ title, place }: Told): string {
  return (place && !title.includes(place) ? `${title}: ${place}` : title).replace(/\s+/g, ' ');
}

/** Incidents about single devices are counted, and their ids are left to the dashboard. */
function summarise(bundle: Bundle): Told[] {
  if (bundle.length === 1) return bundle;
  const groups = new Map<string, Bundle>();
  for (const told of bundle) {
    const title = told.deviceId ? told.title.replaceAll(told.deviceId, 'a device') : told.title;
    const key = told.deviceId ? JSON.stringify([title, told.place]) : told.id;
    if (!groups.get(key)?.push(told)) groups.set(key, [{ ...told, title }]);
  }
  return [...groups.values()].map(([first, ...others]) => {
    const count = others.length + 1;
    const text = `${count.toLocaleString(DEFAULT_LOCALE)} ${count === 1 ? 'device' : 'devices'}`;
    return first.deviceId ? { ...first, text } : first;
  });
}

function titleOf(bundle: Bundle): string {
  const [first = bundle[0], ...others] = summarise(bundle);
  if (others.length > 0) return `${heading(first)}, and ${others.length} more`;
  return bundle.length > 1 ? `${heading(first)} (${first.text})` : heading(first);
}

const pathOf = (app: Named, { id }: Told): string => `/alerts?app=${app.id}&incident=${id}`;

/** `isEscalation` for the second recipients. */
export function wordMail(
  bundle: Bundle,
  { app, publicUrl, productName }: { app: Named; publicUrl: string; productName: string },
  isEscalation: boolean,
): Omit<Mail, 'to'> {
  const parts = { ...DATE_PARTS, ...CLOCK_PARTS, timeZoneName: 'short', timeZone: app.timeZone } as const;
  const lines = summarise(bundle);
  const paragraphs = lines
    .slice(0, MOST_LISTED)
    .map((told) =>
      [
        told.title,
        told.text,
        told.place && `Where: ${told.place}`,
        `Began: ${timeFormat(DEFAULT_LOCALE, parts).format(told.time)}`,
        told.stale && 'The count was stale when this began, so it may be wrong.',
        `Open and acknowledge: ${publicUrl}${pathOf(app, told)}`,
      ]
        .filter(Boolean)
        .join('\n'),
    );
  const unlisted = lines.length - paragraphs.length;
  const text = [
    isEscalation && 'Nobody has acknowledged this in time.',
    ...paragraphs,
    unlisted > 0 && `And ${unlisted} more: ${publicUrl}/alerts?app=${app.id}`,
    `An alert rule of “${app.name}” in ${productName} names your address.`,
  ];
  return {
    subject: `[${app.name}] ${isEscalation ? 'Not acknowledged: ' : ''}${titleOf(bundle)}`,
    text: text.filter(Boolean).join('\n\n'),
  };
}

/** In characters, few enough that a push of any script fits. */
function cut(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

export function wordPush(bundle: Bundle, app: Named): StaffNotice {
  const [first] = bundle;
  const lines = summarise(bundle).map((told) => `${heading(told)}. ${told.text}`);
  const stale = bundle.some((told) => told.stale) ? ' (stale count)' : '';
  return {
    tag: `incident-${first.id}`,
    title: cut(titleOf(bundle), 120) + stale,
    text: `${cut(bundle.length === 1 ? first.text : lines.join('\n'), 350)}\n${cut(app.name, 60)}`,
    path: pathOf(app, first),
    time: first.time,
    isUrgent: bundle.some(({ style }) => style === 'error'),
  };
}
