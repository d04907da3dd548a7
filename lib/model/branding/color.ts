// Colours are `#rrggbb`.

export const [WHITE, BLACK] = ['#ffffff', '#000000'];

type Channels = [red: number, green: number, blue: number];

function channelsOf(color: string): Channels {
  return [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16)) as Channels;
}

export function colorFrom(channels: number[]): string {
  return `#${channels.map((value) => Math.round(value).toString(16).padStart(2, '0')).join('')}`;
}

/** Relative luminance as WCAG defines it: 0 for black, 1 for white. */
export function luminanceOf(color: string): number {
  const [red, green, blue] = channelsOf(color)
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4)) as Channels;
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

export function mix(color: string, other: string, shareOfOther: number): string {
  const others = channelsOf(other);
  return colorFrom(channelsOf(color).map((value, at) => value + ((others[at] ?? 0) - value) * shareOfOther));
}

/** The least step from `color` towards `goal` that `isEnough`. */
function towards(color: string, goal: string, isEnough: (luminance: number) => boolean): string {
  if (isEnough(luminanceOf(color))) return color;
  let [short, enough] = [0, 1];
  while (enough - short > 1 / 1024) {
    const middle = (short + enough) / 2;
    if (isEnough(luminanceOf(mix(color, goal, middle)))) enough = middle;
    else short = middle;
  }
  return mix(color, goal, enough);
}

/** Raises the colour's own channels before it adds white, so that a deep colour does not turn grey. */
export function lightenTo(color: string, least: number): string {
  const channels = channelsOf(color);
  const gain = Math.min(1.8, 235 / Math.max(...channels, 1));
  const brighter = gain > 1 ? colorFrom(channels.map((value) => value * gain)) : color;
  const isEnough = (luminance: number): boolean => luminance >= least;
  return towards(towards(color, brighter, isEnough), WHITE, isEnough);
}

export function darkenTo(color: string, most: number): string {
  return towards(color, BLACK, (luminance) => luminance <= most);
}

/** In degrees from red, or null for a colour that is close to grey. */
export function hueOf(color: string): number | null {
  const [red, green, blue] = channelsOf(color);
  if (Math.max(red, green, blue) - Math.min(red, green, blue) < 48) return null;
  return ((Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI + 360) % 360;
}
