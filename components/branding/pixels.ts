import { colorFrom, luminanceOf } from '@/lib/model/branding/color';
import type { Logo } from '@/lib/model/branding/schemas';

export type Pixels = Pick<ImageData, 'width' | 'height' | 'data'>;

function alphaAt({ width, data }: Pixels, x: number, y: number): number {
  return data[4 * (y * width + x) + 3] ?? 0;
}

function colorAt({ width, data }: Pixels, x: number, y: number): string {
  const at = 4 * (y * width + x);
  return colorFrom([...data.subarray(at, at + 3)]);
}

/** The box around all that is drawn, or null if nothing is. */
export function drawnBox(pixels: Pixels): { x: number; y: number; width: number; height: number } | null {
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let y = 0; y < pixels.height; y++) {
    for (let x = 0; x < pixels.width; x++) {
      if (alphaAt(pixels, x, y) < 8) continue;
      left = Math.min(left, x);
      right = Math.max(right, x);
      top = Math.min(top, y);
      bottom = y;
    }
  }
  return right < 0 ? null : { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

/** Judged where the logo meets the page, since white letters on a red disc show anywhere. */
export function backdropFor(pixels: Pixels): Logo['backdrop'] {
  const isDrawn = (x: number, y: number): boolean => alphaAt(pixels, x, y) >= 128;
  let [edges, dark, pale] = [0, 0, 0];
  for (let y = 1; y < pixels.height - 1; y++) {
    for (let x = 1; x < pixels.width - 1; x++) {
      if (
        !isDrawn(x, y) ||
        (isDrawn(x - 1, y) && isDrawn(x + 1, y) && isDrawn(x, y - 1) && isDrawn(x, y + 1))
      )
        continue;
      const luminance = luminanceOf(colorAt(pixels, x, y));
      edges += 1;
      if (luminance < 0.1) dark += 1;
      if (luminance > 0.75) pale += 1;
    }
  }
  if (Math.max(dark, pale) <= edges / 8) return null;
  return dark >= pale ? 'light' : 'dark';
}

/** The colour that a logo with a ground of its own is drawn on. */
export function groundOf(pixels: Pixels): string | null {
  const [right, bottom] = [pixels.width - 1, pixels.height - 1];
  const isFilled = [0, right].every((x) => [0, bottom].every((y) => alphaAt(pixels, x, y) === 255));
  return isFilled ? colorAt(pixels, 0, 0) : null;
}
