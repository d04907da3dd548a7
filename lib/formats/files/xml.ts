// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- a module's types cannot be imported into being
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';
import { FileError } from '../file-error';

export interface XmlElement {
  /** In lower case and without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

const MOST_DEPTH = 200;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' };

/** Entities that the file defines itself are left as typed, so nothing can expand or be fetched. */
function unescapeXml(text: string): string {
  return text.replace(
    /&(?:#(\d+|x[\da-f]+)|(amp|lt|gt|quot|apos|nbsp));/gi,
    (whole, code?: string, name = '') => {
      if (!code) return ENTITIES[name] ?? whole;
      const point = Number(`0${code}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : whole;
    },
  );
}

export function escapeXml(text: string): string {
  // eslint-disable-next-line no-control-regex -- XML has no way to write these
  const legal = text.replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/g, '');
  return legal.replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A light tree: a DOM of a 100 MB file would not fit in memory. */
export function parseXml(text: string): XmlElement {
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const current = (): XmlElement => open.at(-1) ?? document;
  const parser = new Parser();
  parser.on('openTag', (tag, attributes) => {
    const name = tag.slice(tag.indexOf(':') + 1).toLowerCase();
    const element = { name, attributes: attributes() || {}, children: [], text: '' };
    current().children.push(element);
    if (open.push(element) > MOST_DEPTH) throw new FileError('The XML is nested too deeply to read.');
  });
  parser.on('closeTag', () => open.pop());
  parser.on('text', (part) => {
    if (/\S/.test(part)) current().text += unescapeXml(part);
  });
  parser.on('cdata', (part) => (current().text += part));
  parser.on('error', (error, context) => {
    throw new FileError(`The XML is damaged or cut short at line ${context().line + 1} (${error.message}).`);
  });
  parser.parse(text);
  if (open.length > 1) throw new FileError('The XML is cut short; save or download the file again.');
  return document;
}

export function attribute(element: XmlElement, name: string): string {
  return unescapeXml(element.attributes[name] ?? '');
}

/** The outermost descendants with one of these names, in the file's order. */
export function findAll(element: XmlElement, ...names: string[]): XmlElement[] {
  return element.children.flatMap((child) => (names.includes(child.name) ? child : findAll(child, ...names)));
}

export function childText(element: XmlElement, name: string): string | undefined {
  return element.children.find((child) => child.name === name)?.text.trim();
}

/** Counts without parsing, so that a file past the limit is refused at once. */
export function countTags(text: string, names: string): number {
  return text.match(new RegExp(`<(?:\\w+:)?(?:${names})[\\s/>]`, 'gi'))?.length ?? 0;
}
