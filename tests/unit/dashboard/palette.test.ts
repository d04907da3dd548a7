import fc from 'fast-check';
import { expect, test } from 'vitest';
import { theme } from '@/components/theme';
import { BLUE, paletteOf } from '@/lib/model/branding/palette';
import { paletteVariables } from '@/lib/model/branding/style-sheet';

/** Written out from WCAG 2, apart from the code that it checks. */
function contrast(...pair: string[]) {
  const linear = (value: number) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  const [darker, lighter] = pair
    .map((color) => [...Buffer.from(color.slice(1), 'hex')].map((byte) => linear(byte / 255)))
    .map(([red, green, blue]) => 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05)
    .sort((a, b) => a - b);
  return lighter / darker;
}

const { gray, dark } = theme.colors;
const THEMES = {
  light: { surfaces: ['#ffffff', gray[0], gray[1]], text: gray[9], dimmed: gray[6] },
  dark: { surfaces: [dark[8], dark[7], dark[6]], text: dark[0], dimmed: dark[2] },
};

function shortfalls(color: string, scheme: 'light' | 'dark') {
  const { surfaces, text, dimmed } = THEMES[scheme];
  const variables = paletteVariables(paletteOf(color), scheme);
  const of = (...names: string[]) => names.map((name) => variables[`--mantine-color-${name}`]);
  const selected = variables['--surface-selected'];
  const ring = variables['--focus-color'].replace('var(--mantine-color-text)', text);
  const needs = [
    ['buttons and bubbles', ['#ffffff'], of('accent-filled', 'accent-filled-hover', 'data-6'), 4.5],
    ['links', of('anchor', 'accent-text', 'data-text'), [...surfaces, selected], 4.5],
    ['selected rows', [text, dimmed], [selected, ...of('accent-light')], 4.5],
    [
      'soft buttons',
      of('accent-light-color'),
      [...surfaces, ...of('accent-light', 'accent-light-hover')],
      4.5,
    ],
    ['badges and notes', [text, ...of('data-light-color')], of('data-light'), 4.5],
    ['focus rings', [ring], [...surfaces, selected], 3],
    ['ticks, borders and charts', of('accent-filled', 'accent-5', 'data-5'), surfaces, 3],
  ] as const;
  return needs.flatMap(([what, fronts, backs, least]) =>
    fronts.flatMap((front) =>
      backs.filter((back) => !(contrast(front, back) >= least)).map((back) => `${what}: ${front} on ${back}`),
    ),
  );
}

test('any accent colour keeps AA contrast in both themes', () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255));
  const colors = fc.tuple(byte, byte, byte).map((bytes) => `#${Buffer.from(bytes).toString('hex')}`);
  const examples = ['#ffff00', '#ffffff', '#000000', '#eeeeee', '#777777', '#0000ff'].map((color) => [color]);
  fc.assert(
    fc.property(colors, (color) => {
      expect([...shortfalls(color, 'light'), ...shortfalls(color, 'dark')]).toEqual([]);
    }),
    { seed: 1, numRuns: 1_000, examples },
  );
});

test('a colour that is readable as it is stays as it is', () => {
  for (const color of ['#0b6e4f', '#000000', '#c8102e']) expect(paletteOf(color).accent[6]).toBe(color);
});

test('counts and charts do not take an accent that looks like a status', () => {
  const statuses = ['red', 'orange', 'yellow', 'green', 'teal', 'gray'];
  for (const color of statuses.flatMap((name) => theme.colors[name].slice(4, 8)))
    expect(paletteOf(color).data, color).toEqual(BLUE);
  expect(paletteOf('#7b2d8e').data[6]).toBe('#7b2d8e');
});
