import { FileError, megabytes, quoted } from '../file-error';

const NOT_TEXT =
  'This is not a kind of file that can be read. Save it as GeoJSON, KML, KMZ, GPX, CSV or xlsx and try again.';
/** JavaScript can hold no longer text. */
const MOST_BYTES = 500 * 1024 * 1024;

export function decodeAs(encoding: string, bytes: Uint8Array, fatal = false): string {
  // Streaming avoids a shortcut in some Node versions that reads windows-1252 as Latin-1 and loses € and ’.
  const decoder = new TextDecoder(encoding, { fatal });
  return decoder.decode(bytes, { stream: encoding !== 'utf-8' }) + decoder.decode();
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  // Digits and punctuation have a zero in every other byte in UTF-16.
  const start = bytes.subarray(0, 400);
  const zeros = (parity: number): number => start.filter((byte, at) => !byte && at % 2 === parity).length;
  if (zeros(1) > start.length / 4) return 'utf-16le';
  return zeros(0) > start.length / 4 ? 'utf-16be' : undefined;
}

/** Without the zeros that a device leaves after a file's end, when it sets space aside and does not fill it. */
function withoutPadding(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== 0) + 1);
}

function decodeUnmarked(bytes: Uint8Array, chosen: string | undefined, warnings: string[]): string {
  try {
    return decodeAs('utf-8', bytes, true);
  } catch {
    const lenient = decodeAs('utf-8', bytes);
    const count = (pattern: RegExp): number => lenient.match(pattern)?.length ?? 0;
    if (!chosen && count(/[\u0080-\ufffc]/g) > 2 * count(/\ufffd/g)) {
      warnings.push('A few characters in the file are damaged, and show as \ufffd.');
      return lenient;
    }
    const declared = /^\s*<\?xml[^>]*encoding=["'](?!utf)([\w-]+)/i.exec(lenient.slice(0, 200));
    const encoding = chosen ?? declared?.[1];
    if (!encoding) {
      warnings.push(
        'The file is not UTF-8, so it was read as Western European (windows-1252). If names look wrong, choose its encoding or save it as UTF-8.',
      );
    }
    try {
      return decodeAs(encoding ?? 'windows-1252', bytes);
    } catch {
      throw new FileError(
        `The encoding ${quoted(encoding ?? '')} is not known; use one such as windows-1251.`,
      );
    }
  }
}

/** Text with `\n` line ends, from bytes as any editor or spreadsheet saves them. */
export function decodeText(bytes: Uint8Array, encoding?: string): { text: string; warnings: string[] } {
  const warnings: string[] = [];
  if (bytes.length > MOST_BYTES) {
    throw new FileError(
      `A text file can be at most ${megabytes(MOST_BYTES)}; split this one into several.`,
      true,
    );
  }
  const content = withoutPadding(bytes);
  const marked = markedEncoding(content);
  // The last character of UTF-16 may itself end in a zero.
  const end = content.length + (marked === 'utf-8' ? 0 : content.length % 2);
  const decoded = marked
    ? decodeAs(marked, bytes.subarray(0, end))
    : decodeUnmarked(content, encoding, warnings);
  // eslint-disable-next-line no-control-regex -- old Windows tools end a file with Ctrl-Z
  const text = decoded.replace(/^\ufeff+|(?<!\x1a)\x1a+\s*$/g, '').replace(/\r\r?\n|\r/g, '\n');
  if (text.slice(0, 2_000).split('\0').length > 3 || text.startsWith('%PDF')) throw new FileError(NOT_TEXT);
  if (!/\S/.test(text)) throw new FileError('The file is empty.');
  return { text, warnings };
}
