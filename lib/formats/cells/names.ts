import { isRecord } from '../files/geojson';
import { cleanText } from '../sheet';

const PREFERRED = [/^(primary|default)$/i, /^en$/i, /^(en[-_].*|eng|english)$/i, /^(name|value|text)$/i];
const MOST_DEPTH = 3;

function pick(value: unknown, depth = 0): string | undefined {
  if (typeof value === 'string') return cleanText(value) || undefined;
  if (depth > MOST_DEPTH || typeof value !== 'object' || value === null) return undefined;
  const names = Object.entries(value).flatMap(([key, item]: [string, unknown]) => {
    // A list gives each name's language beside it.
    const language = isRecord(item) ? (item.language ?? item.lang ?? item.locale) : undefined;
    const name = /^(language|lang|locale)$/.test(key) ? undefined : pick(item, depth + 1);
    return name ? [{ key: typeof language === 'string' ? language : key, name }] : [];
  });
  const preferred = PREFERRED.map((pattern) => names.find(({ key }) => pattern.test(key))).find(Boolean);
  return (preferred ?? names[0])?.name;
}

/** Indoor maps give a name in several languages, as `{"en": "Gate 4"}`. This takes the main one, else English, else the first. */
export function readName(text: string | undefined): string | undefined {
  if (!text || !/^(\{|\[\s*["{\]])/.test(text)) return text;
  try {
    return pick(JSON.parse(text));
  } catch {
    return text;
  }
}
