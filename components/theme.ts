import { type CSSVariablesResolver, createTheme } from '@mantine/core';
import { currentBranding } from '@/lib/client/branding';
import { BLUE, DEFAULT_PALETTE, paletteOf, scale } from '@/lib/model/branding/palette';
import { paletteVariables } from '@/lib/model/branding/style-sheet';

// In every scale, shade 6 has AA contrast against white and shade 4 against the dark background.
const colors = {
  // An installation's own accent replaces these two, through their variables.
  accent: DEFAULT_PALETTE.accent,
  data: DEFAULT_PALETTE.data,
  gray: scale('f9f9fb f2f2f5 e8e8ed dedee5 cfd0d9 9597a5 626474 4b4d5b 32333e 1d1e26'),
  dark: scale('e6e7ec bfc1cc a0a2b1 8c8e9d 363843 292b34 202128 18191e 121317 0c0d10'),
  red: scale('fef3f2 fee4e2 fecdca fda29b f97f75 f04438 c9281d b42318 912018 7a271a'),
  orange: scale('fff7ed ffedd5 fed7aa fdba74 fb923c ea670c b93f0b 9a3412 7c2d12 6b2710'),
  yellow: scale('fffbeb fef3c7 fde68a fcd34d fbbf24 d98a06 9c5a07 854d0e 713f12 633510'),
  green: scale('f0fdf4 dcfce7 bbf7d0 86efac 4ade80 1fa855 157a3b 166534 14532d 114626'),
  teal: scale('f0fdfa ccfbf1 99f6e4 5eead4 2dd4bf 14a394 0f766e 115e59 134e4a 10423f'),
  blue: BLUE,
};

/** The theme's colours as plain values, for what is drawn on a canvas. */
export const CANVAS_COLORS = {
  light: {
    get accent(): string {
      return paletteOf(currentBranding().accentColor).data[6];
    },
    danger: colors.red[6],
    beacon: colors.teal[6],
    muted: colors.gray[5],
    text: colors.gray[8],
    halo: '#ffffff',
    land: '#f5f5f7',
    water: '#dde3ec',
    border: colors.gray[4],
    room: '#e6e7f0',
    grass: '#dfeedb',
    tree: '#bcdcb8',
    pond: '#c5dcf2',
    paving: '#f8f4ea',
  },
  dark: {
    get accent(): string {
      return paletteOf(currentBranding().accentColor).data[4];
    },
    danger: colors.red[4],
    beacon: colors.teal[4],
    muted: colors.dark[3],
    text: colors.dark[0],
    halo: colors.dark[8],
    land: '#1d1f26',
    water: '#101217',
    border: '#444756',
    room: '#30333f',
    grass: '#1b2924',
    tree: '#24402f',
    pond: '#1a2c42',
    paving: '#2b2b2e',
  },
};
export type CanvasColors = (typeof CANVAS_COLORS)['light'];

const FONT = '"Inter Figures", "Inter Variable", system-ui, sans-serif';
const overlay = { overlayProps: { backgroundOpacity: 0.4 }, closeButtonProps: { 'aria-label': 'Close' } };

export const theme = createTheme({
  colors,
  primaryColor: 'accent',
  primaryShade: 6,
  black: colors.gray[9],
  fontFamily: FONT,
  fontSizes: { xs: '0.75rem', sm: '0.8125rem', md: '0.875rem', lg: '1rem', xl: '1.125rem' },
  headings: {
    fontFamily: FONT,
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.25rem', lineHeight: '1.4' },
      h2: { fontSize: '1rem', lineHeight: '1.4' },
      h3: { fontSize: '0.875rem', lineHeight: '1.45' },
      h4: { fontSize: '0.8125rem', lineHeight: '1.45' },
    },
  },
  radius: { xs: '0.1875rem', sm: '0.375rem', md: '0.5rem', lg: '0.75rem', xl: '1rem' },
  defaultRadius: 'sm',
  shadows: {
    xs: '0 1px 2px rgb(16 17 26 / 6%)',
    sm: '0 1px 2px rgb(16 17 26 / 6%), 0 2px 8px rgb(16 17 26 / 6%)',
    md: '0 2px 4px rgb(16 17 26 / 5%), 0 8px 24px rgb(16 17 26 / 10%)',
  },
  cursorType: 'pointer',
  respectReducedMotion: true,
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Alert: { defaultProps: { color: 'data', radius: 'md', p: 'sm' } },
    Badge: { defaultProps: { color: 'data', variant: 'light', radius: 'sm', tt: 'none', fw: 500, lts: 0 } },
    Button: { defaultProps: { fw: 500 } },
    Card: { defaultProps: { withBorder: true, radius: 'md', bg: 'var(--mantine-color-body)' } },
    Drawer: { defaultProps: overlay },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'error', 'description'] } },
    Kbd: { defaultProps: { ff: 'text', fw: 500, fz: 11 } },
    Menu: { defaultProps: { shadow: 'md', radius: 'md', withInitialFocusPlaceholder: false } },
    Modal: { defaultProps: { ...overlay, radius: 'lg', padding: 'lg' } },
    Notification: {
      defaultProps: { color: 'data', withBorder: true, closeButtonProps: { 'aria-label': 'Dismiss' } },
    },
    Paper: { defaultProps: { radius: 'md' } },
    Popover: { defaultProps: { shadow: 'md' } },
    Switch: { defaultProps: { withThumbIndicator: false } },
    Table: { defaultProps: { verticalSpacing: 'xs', fz: 'sm' } },
    Tooltip: {
      defaultProps: { openDelay: 300, fz: 'xs', events: { hover: true, focus: true, touch: false } },
    },
  },
});

export const cssVariables: CSSVariablesResolver = () => ({
  variables: { '--hairline': '1px solid var(--border)' },
  light: {
    ...paletteVariables(DEFAULT_PALETTE, 'light'),
    '--border': colors.gray[2],
    '--surface-sunken': colors.gray[0],
    '--surface-hover': colors.gray[1],
    '--mantine-color-default-border': colors.gray[3],
    '--mantine-color-placeholder': '#727484',
  },
  dark: {
    ...paletteVariables(DEFAULT_PALETTE, 'dark'),
    '--border': colors.dark[5],
    '--surface-sunken': colors.dark[8],
    '--surface-hover': colors.dark[6],
    '--mantine-color-error': colors.red[4],
  },
});
