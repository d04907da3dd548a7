import { FileError, checkFeatureCount, quoted } from '../file-error';
import { decodeAs } from '../files/decode';

const HEADER_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

/** The code pages that a table's own header can name. Its mark for Western Europe is also what tools write by default. */
const LANGUAGE_MARKS: Record<number, string> = {
  0x13: '932',
  0x26: '866',
  0x4d: '936',
  0x4e: '949',
  0x4f: '950',
  0x65: '866',
  0x7d: '1255',
  0x7e: '1256',
  0xc8: '1250',
  0xc9: '1251',
  0xca: '1254',
  0xcb: '1253',
  0xcc: '1257',
};
const CODE_PAGES: Record<string, string> = {
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  65001: 'utf-8',
};

/** A .cpg file may say `1252`, `ANSI 1251`, `88592` or `UTF-8`. */
function encodingName(declared: string): string {
  const name = declared.trim().replace(/^(ansi|oem|cp|windows)[ _-]?(?=\d)/i, '');
  const part = /^(?:iso)?[ _-]?8859[ _-]?(\d+)$/i.exec(name)?.[1];
  if (part) return `iso-8859-${part}`;
  return /^\d+$/.test(name) ? (CODE_PAGES[name] ?? `windows-${name}`) : name;
}

function decodes(encoding: string, bytes: Uint8Array): boolean {
  try {
    decodeAs(encoding, bytes, encoding === 'utf-8');
    return true;
  } catch {
    return false;
  }
}

export interface DbfOptions {
  /** What the person chose, and what the .cpg file says. */
  chosen?: string;
  declared?: string;
}

function findEncoding(
  bytes: Uint8Array,
  body: Uint8Array,
  { chosen, declared }: DbfOptions,
  warnings: string[],
): string {
  // Other encodings are hardly ever valid UTF-8, and a .cpg file is often stale.
  if (decodes('utf-8', body)) return 'utf-8';
  if (chosen && !decodes(chosen, body.subarray(0, 0))) {
    throw new FileError(`The encoding ${quoted(chosen)} is not known; use one such as windows-1251.`);
  }
  const named = chosen ?? encodingName(declared ?? LANGUAGE_MARKS[bytes[29] ?? 0] ?? '');
  if (/^utf-?8$/i.test(named)) {
    warnings.push(
      'Some characters in the Shapefile are not the UTF-8 that it declares, and show as \ufffd. If many do, choose its encoding.',
    );
    return 'utf-8';
  }
  if (decodes(named, body.subarray(0, 0))) return named;
  warnings.push(
    'The Shapefile names no known encoding, so it was read as Western European (windows-1252). If names look wrong, choose its encoding.',
  );
  return 'windows-1252';
}

function cellText(type: string, text: string): string {
  if (type === 'D') return text.replace(/^0+$/, '').replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  if (type === 'L') return /^[ty]/i.test(text) ? 'true' : /^[fn]/i.test(text) ? 'false' : '';
  if (type !== 'N' && type !== 'F') return text;
  // Asterisks stand for no value. A whole number stays as text, which keeps every digit of a long id.
  return /^\*+$/.test(text)
    ? ''
    : /[.e]/i.test(text) && Number.isFinite(Number(text))
      ? String(Number(text))
      : text;
}

/**
 * The rows of a Shapefile's table, with null for one that was deleted. The Shapefile library's own reader
 * brings deleted rows back, and shifts dates by the server's time zone.
 */
export function readDbf(
  bytes: Uint8Array,
  options: DbfOptions,
  warnings: string[],
): (Map<string, string> | null)[] {
  const damaged = new FileError('The .dbf file of the Shapefile is damaged or cut short; export it again.');
  if (bytes.length < HEADER_BYTES) throw damaged;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const [count, start, rowBytes] = [
    view.getUint32(4, true),
    view.getUint16(8, true),
    view.getUint16(10, true),
  ];
  if (start + count * rowBytes > bytes.length) throw damaged;
  checkFeatureCount(count, 'features');
  const encoding = findEncoding(bytes, bytes.subarray(start), options, warnings);
  const decoder = new TextDecoder(encoding);
  const text = (from: number, length: number): string => {
    const part = bytes.subarray(from, from + length);
    const decoded = decoder.decode(part, { stream: encoding !== 'utf-8' }) + decoder.decode();
    return (decoded.split('\0', 1)[0] ?? '').trim();
  };
  const fields: { name: string; type: string; offset: number; length: number }[] = [];
  for (
    let at = HEADER_BYTES, offset = 1;
    at + HEADER_BYTES <= start && bytes[at] !== END_OF_FIELDS;
    at += HEADER_BYTES
  ) {
    const [type, length] = [text(at + 11, 1), view.getUint8(at + 16)];
    // The other types are binary, or point into a file of their own.
    if (/[CNFDL]/.test(type) && length > 0) fields.push({ name: text(at, 11), type, offset, length });
    offset += length;
    if (offset > rowBytes) throw damaged;
  }
  return Array.from({ length: count }, (_, row) => {
    const at = start + row * rowBytes;
    if (bytes[at] === DELETED) return null;
    return new Map(
      fields.map(({ name, type, offset, length }) => [name, cellText(type, text(at + offset, length))]),
    );
  });
}
