import { imageTypeOf } from '@/lib/formats/files/image';
import { fitLogo } from '@/lib/model/branding/defaults';
import type { Logo } from '@/lib/model/branding/schemas';
import { loadImage, newCanvas, pixelsOf } from './canvas';
import { backdropFor, drawnBox } from './pixels';

export const MOST_FILE_MEGABYTES = 5;

/** Room to find the margins in, before the logo is made as small as it is kept. */
const WORKING_PIXELS = 1_600;
/** Sharp on any screen, and within the server's limit even if it does not compress at all. */
const KEPT_AREA = 200_000;

/** Null for any other text. It is given a size, without which browsers disagree about its shape. */
function svgUrlOf(text: string): string | null {
  const svg = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
  if (!(svg instanceof SVGSVGElement)) return null;
  const { width = 0, height = 0 } = (svg.viewBox.baseVal as DOMRect | null) ?? {};
  if (width > 0 && height > 0) {
    const size = fitLogo({ width, height }, WORKING_PIXELS, WORKING_PIXELS);
    for (const [name, pixels] of Object.entries(size)) svg.setAttribute(name, String(pixels));
  }
  return `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;
}

async function openImage(file: File): Promise<HTMLImageElement> {
  if (file.size > MOST_FILE_MEGABYTES * 2 ** 20)
    throw new Error(`A logo can be at most ${MOST_FILE_MEGABYTES} MB. Export a smaller one.`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const type = imageTypeOf(bytes);
  const url = type ? URL.createObjectURL(new Blob([bytes], { type })) : svgUrlOf(await file.text());
  if (!url) throw new Error('A logo must be a PNG, JPEG, WebP or SVG file.');
  try {
    return await loadImage(url);
  } catch {
    throw new Error('This image is damaged. Export it again.');
  } finally {
    URL.revokeObjectURL(url);
  }
}

/** Redraws a file as a PNG without its empty margins. Only those pixels leave the browser, never the file. */
export async function readLogo(file: File): Promise<Logo> {
  const image = await openImage(file);
  const whole = newCanvas(fitLogo(image, WORKING_PIXELS, WORKING_PIXELS));
  whole.drawImage(image, 0, 0, whole.canvas.width, whole.canvas.height);
  const box = drawnBox(pixelsOf(whole));
  if (!box) throw new Error('This image is blank.');
  const scale = Math.min(1, Math.sqrt(KEPT_AREA / (box.width * box.height)));
  const size = fitLogo(box, box.width * scale, box.height * scale);
  const kept = newCanvas(size);
  kept.drawImage(whole.canvas, box.x, box.y, box.width, box.height, 0, 0, size.width, size.height);
  return { url: kept.canvas.toDataURL(), ...size, backdrop: backdropFor(pixelsOf(kept)) };
}
