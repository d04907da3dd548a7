import type { SendMailOptions } from 'nodemailer';
import { escapeXml } from '../../../formats/files/xml';
import { BACKDROPS, fitLogo, isBranded, isWide } from '../../../model/branding/defaults';
import { paletteOf } from '../../../model/branding/palette';
import type { Branding } from '../../../model/branding/schemas';
import type { Look } from '../../catalog/branding/brand';

type Body = { text: string; html?: string };

const LOGO_ID = 'logo@branding';

/** Only this server's addresses become links: the rest of the text may be users'. */
function paragraphsOf(text: string, publicUrl: string): string {
  const word = (part: string): string =>
    part.startsWith(`${publicUrl}/`)
      ? `<a href="${escapeXml(part)}">${escapeXml(part)}</a>`
      : escapeXml(part);
  return text
    .split('\n\n')
    .map((paragraph) => `<p>${paragraph.replace(/\S+/g, word).replaceAll('\n', '<br>')}</p>`)
    .join('');
}

function headingOf({ name, logo }: Branding): string {
  const words = `<b style="font-size:16px;vertical-align:middle">${escapeXml(name)}</b>`;
  if (!logo) return words;
  const { width, height } = fitLogo(logo, 200, 36);
  // A reader in dark mode may darken the page, so a backdrop goes with the logo in either case.
  const backdrop = logo.backdrop
    ? `;padding:6px;border-radius:6px;background:${BACKDROPS[logo.backdrop]}`
    : '';
  const image = `<img src="cid:${LOGO_ID}" alt="${isWide(logo) ? escapeXml(name) : ''}" width="${width}" height="${height}" style="vertical-align:middle;margin-right:10px${backdrop}">`;
  return isWide(logo) ? image : image + words;
}

/** Puts the installation's name, logo and colour around a mail. With none set, it goes as it was written. */
export function layOut(
  { text, html }: Body,
  { branding, logo }: Look,
  { mailFrom, publicUrl }: { mailFrom: string | null; publicUrl: string },
): Pick<SendMailOptions, 'from' | 'text' | 'html' | 'attachments'> {
  const from = mailFrom ?? undefined;
  if (!isBranded(branding)) return { from, text, html };
  const color = paletteOf(branding.accentColor).accent[6];
  const body = (html ?? paragraphsOf(text, publicUrl)).replaceAll(
    '<a href=',
    `<a style="color:${color}" href=`,
  );
  const page = 'max-width:640px;padding:20px;font:14px/1.5 system-ui,sans-serif;overflow-wrap:anywhere';
  const heading = `padding-bottom:14px;margin-bottom:20px;border-bottom:2px solid ${color}`;
  return {
    // A name in MAIL_FROM is the admin's choice too, and the more particular.
    from: from && !from.includes('<') ? { name: branding.name, address: from } : from,
    text: `${text}\n\n-- \n${branding.name}`,
    html: `<div style="${page};background:#fff;color:#1d1e26"><div style="${heading}">${headingOf(branding)}</div>${body}</div>`,
    // Attached, since a mail reader may not reach this server, or may block what it would have to fetch.
    attachments: logo ? [{ filename: 'logo.png', content: logo, cid: LOGO_ID }] : [],
  };
}
