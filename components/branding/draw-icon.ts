import { BACKDROPS } from '@/lib/model/branding/defaults';
import { markUrlOf } from '@/lib/model/branding/mark';
import { paletteOf } from '@/lib/model/branding/palette';
import { type Branding, ICON_PIXELS } from '@/lib/model/branding/schemas';
import { base64Of, loadImage, newCanvas, pixelsOf } from './canvas';
import { groundOf } from './pixels';

/** A phone may cut an icon down to a circle of this share of its width. */
const SAFE_SHARE = 0.8;

/** The square PNG for Home Screens and notifications, in base64. */
export async function drawIcon({ accentColor, logo }: Branding): Promise<string> {
  const image = await loadImage(logo?.url ?? markUrlOf(accentColor));
  const plain = newCanvas({ width: image.width, height: image.height });
  plain.drawImage(image, 0, 0);
  const icon = newCanvas({ width: ICON_PIXELS, height: ICON_PIXELS });
  icon.fillStyle = logo
    ? (groundOf(pixelsOf(plain)) ?? BACKDROPS[logo.backdrop ?? 'light'])
    : paletteOf(accentColor).accent[6];
  icon.fillRect(0, 0, ICON_PIXELS, ICON_PIXELS);
  // The product's mark has a margin of its own.
  const scale = logo
    ? (SAFE_SHARE * ICON_PIXELS) / Math.hypot(image.width, image.height)
    : ICON_PIXELS / image.width;
  const [width, height] = [image.width * scale, image.height * scale];
  icon.drawImage(image, (ICON_PIXELS - width) / 2, (ICON_PIXELS - height) / 2, width, height);
  return base64Of(icon.canvas.toDataURL());
}
