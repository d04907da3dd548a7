import { expect, test } from 'vitest';
import { pickedZones } from '../../../lib/engine/zone-choice';
import { zoneChoiceSchema } from '../../../lib/model/zone-choice';

const ZONES = [
  { id: '1', tags: [], properties: { state: 'TX', format: 'Supercenter', number: 12, tills: 30 } },
  { id: '2', tags: [], properties: { state: ' tx', format: 'Market', number: '13', tills: '8' } },
  { id: '3', tags: ['new'], properties: { state: 'OK', opened: { date: '2026-06-01T00:00:00.000Z' } } },
  { id: '4', tags: [], properties: { state: '', tills: 'many' } },
  { id: '5', tags: [] },
];

const is = (property: string, ...values: unknown[]) => ({ property, operator: 'one_of', values });

test.each([
  ['no test picks nothing', [], ''],
  ['case and spaces do not matter', [is('state', 'Tx')], '12'],
  ['any of the values will do', [is('state', 'OK', 'TX')], '123'],
  ['every test must pass', [is('state', 'TX'), is('format', 'Market')], '2'],
  ['a number and its text are one value', [is('number', '12', 13)], '12'],
  ['a date is its day', [is('opened', '2026-06-01')], '3'],
  ['a missing or blank property never passes', [{ ...is('state', 'TX'), operator: 'none_of' }], '3'],
  ['at least includes its bound', [{ property: 'tills', operator: 'at_least', value: 30 }], '1'],
  ['at most passes over what is no number', [{ property: 'tills', operator: 'at_most', value: 8 }], '2'],
  ['only a zone’s own properties count', [{ ...is('constructor', 'x'), operator: 'none_of' }], ''],
])('%s', (_, zoneProperties, ids) => {
  const picked = pickedZones(zoneChoiceSchema.parse({ zoneProperties }), ZONES);
  expect(picked.map(({ id }) => id).join('')).toBe(ids);
});

test('ids, tags and properties add up', () => {
  const choice = { zoneIds: ['5'], zoneTags: ['new'], zoneProperties: [is('format', 'Market')] };
  expect(pickedZones(zoneChoiceSchema.parse(choice), ZONES).map(({ id }) => id)).toEqual(['2', '3', '5']);
});
