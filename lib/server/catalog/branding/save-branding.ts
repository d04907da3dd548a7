import { pngSizeOf } from '../../../formats/files/image';
import {
  type BrandingPatch,
  ICON_PIXELS,
  MOST_IMAGE_BYTES,
  MOST_LOGO_PIXELS,
} from '../../../model/branding/schemas';
import { recordChanges } from '../../access/audit/record';
import type { Caller } from '../../platform/caller';
import { type Database, transaction } from '../../platform/db/database';
import { invalid } from '../../platform/problem';
import { branding } from '../../schema/branding';
import { type Look, digestOf, lookOf } from './brand';

/** Only a PNG is kept: it can hold no script, and every mail reader and phone shows it. */
function readPng(field: 'logo' | 'icon', base64: string): Buffer {
  const bytes = Buffer.from(base64, 'base64');
  if (bytes.length > MOST_IMAGE_BYTES) throw invalid(field, 'An image can be at most 1 MB', 413);
  const size = pngSizeOf(bytes);
  if (!size) throw invalid(field, 'This is not a whole PNG file');
  if (field === 'icon' && (size.width !== ICON_PIXELS || size.height !== ICON_PIXELS))
    throw invalid(field, `An icon must be ${ICON_PIXELS} pixels square`);
  if (Math.max(size.width, size.height) > MOST_LOGO_PIXELS)
    throw invalid(field, `A logo can be at most ${MOST_LOGO_PIXELS} pixels each way`);
  return bytes;
}

/** As the audit trail shows it. */
function audited({ branding: { name, accentColor, logo }, ...files }: Look): object {
  return {
    name,
    accentColor,
    logo: logo && files.logo && `${logo.width} × ${logo.height} (${digestOf(files.logo)})`,
    logoBackdrop: logo?.backdrop ?? null,
    icon: files.icon && digestOf(files.icon),
  };
}

export async function saveBranding(db: Database, caller: Caller, patch: BrandingPatch): Promise<void> {
  // The old icon would show the old logo.
  const { name, accentColor, logo, icon = logo === undefined ? undefined : null } = patch;
  const changes = {
    isOnly: true,
    name,
    accentColor,
    logo: logo && readPng('logo', logo.png),
    logoBackdrop: logo && logo.backdrop,
    icon: typeof icon === 'string' ? readPng('icon', icon) : icon,
  };
  await transaction(db, async (tx) => {
    await tx.insert(branding).values({}).onConflictDoNothing();
    const [old] = await tx.select().from(branding).for('update');
    const [saved] = await tx.update(branding).set(changes).returning();
    const change = { kind: 'branding', id: '1', before: audited(lookOf(old)), after: audited(lookOf(saved)) };
    await recordChanges(tx, { appId: null, caller }, [change]);
  });
}
