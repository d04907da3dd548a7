import { paletteOf } from './palette';

/** An SVG of a rounded square in the accent, around `content` or else the product's own drawing. */
export function markOf(accentColor: string, content = RING): string {
  const square = `<rect width="32" height="32" rx="8" fill="${paletteOf(accentColor).accent[6]}"/>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="32" height="32" viewBox="0 0 32 32">${square}${content}</svg>`;
}

const RING = [
  '<circle cx="16" cy="16" r="9" fill="#fff" fill-opacity=".16" stroke="#fff" stroke-width="2" stroke-linecap="round" stroke-dasharray="43 13.55"/>',
  '<circle cx="16" cy="16" r="3.25" fill="#fff"/><circle cx="22.6" cy="9.9" r="1.9" fill="#fff"/>',
].join('');

export function markUrlOf(accentColor: string): string {
  return `data:image/svg+xml,${encodeURIComponent(markOf(accentColor))}`;
}
