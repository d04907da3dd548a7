import { expect, test } from 'vitest';
import { messageSubject } from '@/components/webhooks/message-subject';

const place = { deviceId: 'd1', zoneName: 'Stage' };

test.each([
  ['zone.enter', { data: { ...place, deviceAlias: 'Ana' } }, 'Ana · Stage'],
  ['campaign.fired', { data: { ...place, campaignName: 'Welcome' } }, 'Welcome · d1 · Stage'],
  ['segment.left', { data: { deviceId: 'd1', segmentName: 'Regulars' } }, 'd1 · Regulars'],
  ['alert.raised', { data: { title: 'Full', deviceId: null, zoneName: 'Stage' } }, 'Full · Stage'],
  ['region_action.entry', { deviceId: 'd1', aliasId: null, regionId: '7' }, 'd1 · Zone 7'],
  ['region_change', { oldRegion: { name: 'Stage' } }, 'Stage'],
  [
    'alert.callback',
    { callback_url: 'https://a.example', zone: 'Stage', count: 3, more: {} },
    'Stage · count: 3',
  ],
])('the log says what a message of type %s is about', (type, payload, subject) => {
  expect(messageSubject({ type, payload }, (id) => `Zone ${id}`)).toBe(subject);
});
