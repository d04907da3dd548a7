import { escapeXml } from '../../../formats/files/xml';
import { BRANDING_TAG, DEFAULT_BRANDING, isBranded, isWide } from '../../../model/branding/defaults';
import { markOf } from '../../../model/branding/mark';
import { paletteOf } from '../../../model/branding/palette';
import { type Branding, ICON_PIXELS } from '../../../model/branding/schemas';
import { paletteStyleSheet } from '../../../model/branding/style-sheet';
import type { Rewrite } from '../../platform/http/dashboard';
import type { Look } from './brand';

/** The page holds all of it before any script runs, so the defaults are never seen. */
function brandPage(html: string, branding: Branding): string {
  const { name, accentColor, logo } = branding;
  const head = [
    `<meta name="${BRANDING_TAG}" content="${escapeXml(JSON.stringify(branding))}"/>`,
    `<style id="${BRANDING_TAG}">${paletteStyleSheet(paletteOf(accentColor))}</style>`,
    logo ? `<link rel="preload" as="image" href="${logo.url}"/>` : '',
  ];
  // Functions, since `$` means something in a replacement that is text.
  return html
    .replace(`${DEFAULT_BRANDING.name}</title>`, () => `${escapeXml(name)}</title>`)
    .replace('</head>', () => `${head.join('')}</head>`);
}

function brandManifest(json: string, { branding: { name, accentColor }, icon, digest }: Look): string {
  const manifest = JSON.parse(json) as { icons: object[] };
  // A phone fetches an installed page's icon again only when its address changes.
  const own = {
    src: `/icons/phone-512.png?v=${digest}`,
    sizes: `${ICON_PIXELS}x${ICON_PIXELS}`,
    type: 'image/png',
  };
  const icons = icon ? [own, { ...own, purpose: 'maskable' }] : manifest.icons;
  return JSON.stringify({ ...manifest, name, theme_color: paletteOf(accentColor).accent[6], icons });
}

/** The small square of a browser's tab: the icon, or the name's first letter for a logo too wide for that. */
function brandMark({ branding: { name, accentColor, logo }, icon, logo: png }: Look): string {
  if (!png) return markOf(accentColor);
  if (isWide(logo)) {
    const [first] = new Intl.Segmenter().segment(name);
    const style = 'font:600 20px system-ui,sans-serif;text-anchor:middle;fill:#fff';
    return markOf(
      accentColor,
      `<text x="16" y="23" style="${style}">${escapeXml(first?.segment ?? '')}</text>`,
    );
  }
  const box = icon ? 'x="-5" y="-5" width="42" height="42"' : 'width="32" height="32"';
  const clip = '<clipPath id="c"><rect width="32" height="32" rx="7"/></clipPath>';
  const image = `<image ${box} clip-path="url(#c)" href="data:image/png;base64,${(icon ?? png).toString('base64')}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">${clip}${image}</svg>`;
}

/** How one of the dashboard's files changes. Each keeps its address, so service workers need not know. */
export function brandFile(look: Look, file: string): Rewrite | null {
  const { branding, icon, digest: version } = look;
  if (icon && /^icons\/phone-(192|512|maskable)\.png$/.test(file)) return { version, apply: () => icon };
  if (!icon && !isBranded(branding)) return null;
  if (file.endsWith('.html')) return { version, apply: (bytes) => brandPage(String(bytes), branding) };
  if (file.endsWith('.webmanifest')) return { version, apply: (bytes) => brandManifest(String(bytes), look) };
  return file === 'logo.svg' ? { version, apply: () => brandMark(look) } : null;
}
