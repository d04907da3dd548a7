import { expect, test } from 'vitest';
import { backdropFor, drawnBox, groundOf } from '@/components/branding/pixels';

const INKS = { '.': [0, 0, 0, 0], k: [0, 0, 0, 255], w: [255, 255, 255, 255], r: [220, 30, 40, 255] };

const picture = (...rows: string[]) => ({
  width: rows[0].length,
  height: rows.length,
  data: new Uint8ClampedArray([...rows.join('')].flatMap((ink) => INKS[ink])),
});

const ring = (outer: string, inner: string) =>
  picture(
    ...['.....', '.ooo.', '.oio.', '.ooo.', '.....'].map((row) =>
      row.replaceAll('o', outer).replace('i', inner),
    ),
  );

test('a logo gets a backdrop only where its edge would be lost in the page', () => {
  const logos = [ring('k', 'w'), ring('w', 'k'), ring('r', 'w'), picture('www', 'wkw', 'www')];
  expect(logos.map(backdropFor)).toEqual(['light', 'dark', null, null]);
  expect(logos.map(groundOf)).toEqual([null, null, null, '#ffffff']);
});

test('a logo’s empty margins are found, and so is a blank one', () => {
  expect(drawnBox(picture('....', '..k.', '.k..'))).toEqual({ x: 1, y: 1, width: 2, height: 2 });
  expect(drawnBox(picture('..', '..'))).toBeNull();
});
