import { expect, test } from 'vitest';
import { read } from './fixtures';

async function column(heading: string, cells: string[]) {
  const file = await read(['lat,lon,' + heading, ...cells.map((cell) => `1.5,2.5,${cell}`)].join('\n'));
  return file.drafts.map(({ properties }) => properties[heading]);
}

test.each([
  ['area', ['1200', '-3.50', ''], [1200, -3.5, null]],
  ['pharmacy', ['TRUE', 'false'], [true, false]],
  ['opened', ['1962-07-01'], [{ date: '1962-07-01T00:00:00.000Z' }]],
])('a column %s of %j is typed', async (heading, cells, values) => {
  expect(await column(heading, cells)).toEqual(values);
});

test.each([
  ['ZIPCODE', ['72756']],
  ['district_no', ['12']],
  ['district', ['12', '007']],
  ['aisle', ['12', '12A', '1e5']],
  ['contact', ['+442071234567']],
  ['account', ['12345678901234567890']],
  ['opened', ['7/1/62']],
  ['opened', ['2026-02-30']],
  ['country', ['NA', 'NO']],
])('a column %s of %j stays text', async (heading, cells) => {
  expect(await column(heading, cells)).toEqual(cells);
});

test('only columns that mean nothing else, and are not skipped, become properties', async () => {
  const file = await read('name;lat;lon;share;phone;capacity\nA;1,5;2,5;0,25;555;', {
    skipColumns: ['phone'],
  });
  expect(file.propertyColumns).toEqual(['share']);
  expect(file.drafts).toMatchObject([{ properties: { share: 0.25 }, empty: ['capacity'] }]);
});
