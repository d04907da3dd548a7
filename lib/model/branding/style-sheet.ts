import type { Palette, Scale } from './palette';

type Variables = Record<`--${string}`, string>;

function variablesOf(name: string, shades: Scale, isDark: boolean): Variables {
  const named = {
    ...Object.fromEntries(shades.entries()),
    text: shades[isDark ? 4 : 6],
    'light-color': shades[isDark ? 0 : 9],
    'outline-hover': `${shades[isDark ? 2 : 6]}0d`,
  };
  return Object.fromEntries(
    Object.entries(named).map(([key, value]) => [`--mantine-color-${name}-${key}`, value]),
  );
}

/** Every variable of the theme that follows the accent. */
export function paletteVariables(palette: Palette, scheme: 'light' | 'dark'): Variables {
  const { accent, data, isLikeStatus } = palette;
  const isDark = scheme === 'dark';
  const { filled, filledHover, selected, light, lightHover } = isDark
    ? palette.dark
    : {
        filled: accent[6],
        filledHover: accent[7],
        selected: accent[0],
        light: accent[1],
        lightHover: accent[2],
      };
  const link = accent[isDark ? 4 : 6];
  return {
    ...variablesOf('accent', accent, isDark),
    ...variablesOf('data', data, isDark),
    '--mantine-color-accent-filled': filled,
    '--mantine-color-accent-filled-hover': filledHover,
    '--mantine-color-accent-light': light,
    '--mantine-color-accent-light-hover': lightHover,
    '--mantine-color-data-light': isDark ? palette.dark.dataLight : data[1],
    '--mantine-color-anchor': link,
    '--surface-selected': selected,
    // A red ring round a field would say that it is wrong.
    '--focus-color': isLikeStatus ? 'var(--mantine-color-text)' : link,
  };
}

/** Outweighs the theme's own variables, wherever in the page it stands. Paper takes the light theme's. */
export function paletteStyleSheet(palette: Palette): string {
  const rule = (selector: string, scheme: 'light' | 'dark'): string => {
    const lines = Object.entries(paletteVariables(palette, scheme)).map((pair) => pair.join(':'));
    return `html:root:root${selector}{${lines.join(';')}}`;
  };
  return `${rule('', 'light')}@media screen{${rule('[data-mantine-color-scheme=dark]', 'dark')}}`;
}
