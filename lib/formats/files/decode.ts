import { FileError, quoted } from '../file-error';

const NOT_TEXT =
  'This is not a kind of file that can be read. Save it as GeoJSON, KML, KMZ, GPX, CSV or xlsx and try again.';

function decodeAs(encoding: string, bytes: Uint8Array, fatal = false): string {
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
  const marked = markedEncoding(bytes);
  const decoded = marked ? decodeAs(marked, bytes) : decodeUnmarked(bytes, encoding, warnings);
  // eslint-disable-next-line no-control-regex -- old Windows tools end a file with Ctrl-Z
  const text = decoded.replace(/^\ufeff+|\x1a$/g, '').replace(/\r\r?\n|\r/g, '\n');
  if (text.slice(0, 2_000).split('\0').length > 3 || text.startsWith('%PDF')) throw new FileError(NOT_TEXT);
  if (!/\S/.test(text)) throw new FileError('The file is empty.');
  return { text, warnings };
}
