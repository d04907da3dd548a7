const PLACEHOLDER = /\{\{\s*([\w.$-]+)\s*\}\}/g;

/** Gives a placeholder's value, or undefined to leave it as typed. */
export type Lookup = (name: string) => unknown;

export function placeholdersIn(text: string): string[] {
  return [...text.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
}

function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map(asText).join(', ');
  return value !== null && typeof value === 'object' ? JSON.stringify(value) : String(value ?? '');
}

/** Replaces each `{{name}}` in one pass, so a value that holds braces stays text. */
export function fillText(text: string, lookup: Lookup): string {
  return text.replace(PLACEHOLDER, (typed, name: string) => {
    const value = lookup(name);
    return value === undefined ? typed : asText(value);
  });
}

/** A copy of a JSON value with `fill` applied to every string in it. */
export function mapStrings(value: unknown, fill: (text: string) => unknown): unknown {
  if (typeof value === 'string') return fill(value);
  if (Array.isArray(value)) return value.map((item) => mapStrings(item, fill));
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapStrings(item, fill)]));
}
