import { BLACK, WHITE, darkenTo, hueOf, lightenTo, luminanceOf, mix } from './color';
import { BACKDROPS, DEFAULT_BRANDING } from './defaults';

/** Lightest first. Shade 6 has AA contrast against the light theme's surfaces, and shade 4 against the dark's. */
export type Scale = readonly [string, string, string, string, string, string, string, string, string, string];

export function scale(shades: string): Scale {
  return shades.split(' ').map((hex) => `#${hex}`) as unknown as Scale;
}

export const BLUE = scale('eff6ff dbeafe bfdbfe 93c5fd 60a5fa 3b82f6 1f5fe0 1d4ed8 1e40af 1e3a8a');
const INDIGO = scale('f3f4ff e7e9fe d0d3fc b4b8f9 979cf4 7074e8 4f52d9 4244bf 36379b 2d2e7a');

export interface Palette {
  accent: Scale;
  /** For counts, charts, notes, badges and shapes on maps, which stand beside the colours that mean something. */
  data: Scale;
  /** The accent could be taken for full, busy, quiet, empty or an error, so `data` is blue instead. */
  isLikeStatus: boolean;
  /** The dark theme's own shades. */
  dark: {
    filled: string;
    filledHover: string;
    selected: string;
    light: string;
    lightHover: string;
    dataLight: string;
  };
}

export const DEFAULT_PALETTE: Palette = {
  accent: INDIGO,
  data: INDIGO,
  isLikeStatus: false,
  dark: {
    filled: INDIGO[6],
    filledHover: INDIGO[7],
    selected: '#22233c',
    light: '#2b2d5c',
    lightHover: '#202055',
    dataLight: '#2b2d5c',
  },
};

/** Contrast depends on luminance alone, so each shade is the nearest to the colour within bounds on that. */
function scaleOf(color: string): Scale {
  const tint = (white: number, least: number): string => lightenTo(mix(color, WHITE, white), least);
  // A pale colour's tints would vanish into a white page.
  const surface = darkenTo(color, 0.7);
  const wash = (white: number, least: number): string => lightenTo(mix(surface, WHITE, white), least);
  const filled = darkenTo(color, 0.155);
  const isNearBlack = luminanceOf(filled) < 0.02;
  return [
    wash(0.82, 0.89),
    wash(0.68, 0.8),
    wash(0.45, 0.66),
    tint(0.2, 0.5),
    lightenTo(color, 0.37),
    darkenTo(lightenTo(color, 0.21), 0.24),
    filled,
    mix(filled, isNearBlack ? WHITE : BLACK, 0.15),
    darkenTo(filled, 0.055),
    darkenTo(filled, 0.035),
  ];
}

export function paletteOf(color: string): Palette {
  if (color === DEFAULT_BRANDING.accentColor) return DEFAULT_PALETTE;
  const accent = scaleOf(color);
  // Between teal and pink lie the only hues that mean nothing on a screen.
  const hue = hueOf(accent[5]);
  const isLikeStatus = hue === null || hue < 200 || hue > 310;
  // Dark enough for white text, and light enough to stand out from the page.
  const filled = darkenTo(lightenTo(color, 0.15), 0.175);
  const shadow = (share: number): string => mix(BACKDROPS.dark, filled, share);
  return {
    accent,
    data: isLikeStatus ? BLUE : accent,
    isLikeStatus,
    dark: {
      filled,
      filledHover: mix(filled, BLACK, 0.15),
      selected: shadow(0.15),
      light: shadow(0.28),
      lightHover: shadow(0.36),
      dataLight: isLikeStatus ? mix(BACKDROPS.dark, BLUE[6], 0.28) : shadow(0.28),
    },
  };
}
