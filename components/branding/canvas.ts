import type { Pixels } from './pixels';

/** As an image, an SVG runs no script and fetches nothing. */
export async function loadImage(url: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: url });
  await image.decode();
  return image;
}

export function newCanvas(size: { width: number; height: number }): CanvasRenderingContext2D {
  const context = Object.assign(document.createElement('canvas'), size).getContext('2d');
  if (!context) throw new Error('This browser cannot draw images.');
  context.imageSmoothingQuality = 'high';
  return context;
}

export function pixelsOf(context: CanvasRenderingContext2D): Pixels {
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}

export function base64Of(dataUrl: string): string {
  return dataUrl.slice(dataUrl.indexOf(',') + 1);
}
