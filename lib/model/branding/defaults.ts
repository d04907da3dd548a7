import type { Branding, Logo } from './schemas';

export const DEFAULT_BRANDING: Branding = { name: 'Hereabouts', accentColor: '#4f52d9', logo: null };

/** A page is served with the branding in a `meta` of this name, and its colours in a `style` of this id. */
export const BRANDING_TAG = 'branding';

export function isBranded({ name, accentColor, logo }: Branding): boolean {
  return name !== DEFAULT_BRANDING.name || accentColor !== DEFAULT_BRANDING.accentColor || logo !== null;
}

/** A wide logo is taken to spell the name out, and cannot be read in a small square. */
export function isWide(logo: Pick<Logo, 'width' | 'height'> | null): boolean {
  return logo !== null && logo.width > 1.8 * logo.height;
}

/** What a logo stands on where the page would hide it. */
export const BACKDROPS = { light: '#ffffff', dark: '#18191e' };

/** The size of a logo that fills as much of a box as it can. */
export function fitLogo(
  { width, height }: Pick<Logo, 'width' | 'height'>,
  mostWidth: number,
  mostHeight: number,
): { width: number; height: number } {
  const scale = Math.min(mostWidth / width, mostHeight / height);
  return { width: Math.ceil(width * scale - 1e-6), height: Math.ceil(height * scale - 1e-6) };
}
