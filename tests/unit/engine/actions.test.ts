import { describe, expect, test } from 'vitest';
import { contextualPage } from '@/lib/engine/campaigns/page';
import { answerAsk } from '@/lib/engine/campaigns/server-decision';
import { sweep } from '@/lib/engine/sweep';
import { MESSAGE, point } from '../../support/places';
import { timeOf, world } from './world';

test('a placeholder takes the property, else its fallback, else stays as typed', () => {
  const actions = [
    { type: 'message', title: 'Hi {name}', text: '{points} {nick|friend} {nick} {constructor} {name|x}' },
  ];
  const w = world({ campaigns: [{ actions }] }, { properties: { name: '$& {points}', points: 0 } }).at(0);
  expect(w.run.deliveries).toMatchObject([
    { title: 'Hi $& {points}', text: '0 friend {nick} {constructor} $& {points}' },
  ]);
});

test('a campaign delivers each of its actions, and a listening one only its data', () => {
  const actions = [
    MESSAGE,
    { type: 'deep_link', genericURL: 'shop://offers' },
    { type: 'custom', data: { aisle: 4 } },
  ];
  const w = world({ campaigns: [{ actions }, { kind: 'listening', actions }] }).at(0);
  expect(w.run.deliveries.map(({ kind, type }) => `${kind} ${type}`)).toEqual([
    'notification message',
    'notification deep_link',
    'notification custom',
    'listening custom',
  ]);
});

test('a page campaign sends nothing, and answers what is relevant here', () => {
  const page = (url: string, more = {}) => ({ kind: 'page', actions: [{ type: 'web_page', url }], ...more });
  const campaigns = [
    page('https://a.example'),
    page('https://b.example', { priority: 1 }),
    page('https://c.example', { priority: 2, audience: { tags: 'vip' } }),
  ];
  const { run, device, at } = world({ campaigns });
  expect(contextualPage(run.rules, device, timeOf(0))).toBeNull();
  at(0);
  expect([contextualPage(run.rules, device, timeOf(0)).action.url, run.deliveries]).toEqual([
    'https://b.example',
    [],
  ]);
});

describe('a server decision', () => {
  function asking(fields = {}, fallback = 'enable', zone = {}) {
    const url =
      'https://crm.example/{namespace}?u={udid}&e={ext_id}&z={id}&lat={lat}&p={proximity}&x={other}';
    const campaigns = [{ actions: [{ type: 'server_decision', url, fallback }, MESSAGE], ...fields }];
    const w = world(
      { app: { packageName: 'com.example.shop' }, zones: [zone], campaigns },
      { deviceId: 'a&b', alias: 'c d' },
    );
    w.run.now = timeOf(0);
    const answer = (index: number, reply) => answerAsk(w.run, w.device, w.run.asks[index].ask.id, reply);
    return { ...w.visit(0), answer };
  }

  test('calls the URL filled in and encoded, and decides nothing until it answers', () => {
    const w = asking();
    expect(w.run.asks[0].ask.url).toBe(
      `https://crm.example/com.example.shop?u=a%26b&e=c%20d&z=1&lat=${point()[1]}&p=0&x={other}&type=geofence`,
    );
    expect([w.outcomes(), w.run.deliveries]).toEqual([[], []]);
  });

  test.each([
    [{ decision: 'enable' }, 'disable', 'fired', ['Come in']],
    [{ decision: 'disable' }, 'enable', 'server_declined', []],
    [
      { decision: 'notify', message: { type: 'message', title: '', text: 'Instead' } },
      'disable',
      'fired',
      ['Instead'],
    ],
    [null, 'enable', 'fired', ['Come in']],
    [null, 'disable', 'server_declined', []],
  ])('the answer %j with the fallback %s ends as %s, once', (reply, fallback, outcome, texts) => {
    const w = asking({}, fallback);
    w.answer(0, reply);
    w.answer(0, reply);
    expect([w.outcomes(), w.run.deliveries.map(({ text }) => text)]).toEqual([[outcome], texts]);
  });

  test.each([
    ['max_events', { limits: { maxEvents: 1 } }, {}],
    ['retrigger', {}, { retriggerSeconds: 60 }],
  ])('two open questions cannot beat %s', (outcome, fields, zone) => {
    const w = asking(fields, 'enable', zone);
    w.visit(2);
    for (const index of [0, 1]) w.answer(index, { decision: 'enable' });
    expect(w.outcomes()).toEqual(['fired', outcome]);
  });

  test('a question lost in a crash gets its fallback from the sweep', () => {
    const w = asking();
    sweep(w.run, w.device, timeOf(1), timeOf(10));
    expect(w.outcomes()).toEqual(['fired']);
  });
});
