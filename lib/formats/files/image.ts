/** Only kinds of image that cannot hold a script, told by their first bytes. */
const IMAGE_MARKS: [string, RegExp][] = [
  ['image/png', /^\x89PNG\r\n/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/webp', /^RIFF.{4}WEBP/s],
];

export function imageTypeOf(bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 12));
  return IMAGE_MARKS.find(([, mark]) => mark.test(start))?.[0];
}

const PNG_START = /^\x89PNG\r\n.\n.{4}IHDR/s;

/** Null unless the bytes begin and end as a PNG does. */
export function pngSizeOf(bytes: Uint8Array): { width: number; height: number } | null {
  const text = (from: number, to: number): string => String.fromCharCode(...bytes.subarray(from, to));
  if (bytes.length < 45 || !PNG_START.test(text(0, 16)) || text(-8, -4) !== 'IEND') return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [view.getUint32(16), view.getUint32(20)];
  return width > 0 && height > 0 ? { width, height } : null;
}
