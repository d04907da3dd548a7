import * as z from 'zod';
import { DEFAULT_BRANDING } from '@/lib/model/branding/defaults';
import {
  type Branding,
  type BrandingPatch,
  accentColorSchema,
  brandNameSchema,
  brandingSchema,
} from '@/lib/model/branding/schemas';
import { base64Of } from './canvas';
import { drawIcon } from './draw-icon';

/** Style guides also write a colour as `0B7A5C` or `#fd0`. */
export const typedColorSchema = z
  .string()
  .transform((typed) =>
    typed
      .trim()
      .replace(/^#?/, '#')
      .replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3'),
  )
  .pipe(accentColorSchema);

export const brandingFormSchema = brandingSchema.extend({
  name: brandNameSchema,
  accentColor: typedColorSchema,
});

/** Only what was edited, so that it cannot undo another admin's change to something else. */
export async function patchOf(saved: Branding, next: Branding): Promise<BrandingPatch> {
  const { logo } = next;
  const patch: BrandingPatch = {};
  for (const field of ['name', 'accentColor'] as const)
    if (next[field] !== saved[field])
      patch[field] = next[field] === DEFAULT_BRANDING[field] ? null : next[field];
  if (logo?.url !== saved.logo?.url)
    patch.logo = logo && { png: base64Of(logo.url), backdrop: logo.backdrop };
  if ('logo' in patch || (!logo && 'accentColor' in patch))
    patch.icon = logo || next.accentColor !== DEFAULT_BRANDING.accentColor ? await drawIcon(next) : null;
  return patch;
}
