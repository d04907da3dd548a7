/** Gives undefined for a value that it does not accept. */
export type Parser<Value> = (text: string) => Value | undefined;

export function wholeNumberUpTo(most: number): Parser<number> {
  return (text) => (/^\d+$/.test(text) && Number(text) <= most ? Number(text) : undefined);
}

export function aboveZero(pattern: RegExp, most: number): Parser<number> {
  return (text) =>
    pattern.test(text) && Number(text) > 0 && Number(text) <= most ? Number(text) : undefined;
}

export function matching(pattern: RegExp): Parser<string> {
  return (text) => (pattern.test(text) ? text : undefined);
}

export const flag: Parser<boolean> = (text) => {
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  return /^(0|false|no|off)$/i.test(text) ? false : undefined;
};

export const webAddress: Parser<string> = (text) =>
  /^https?:\/\//i.test(text) && URL.canParse(text) ? text : undefined;

export const origin: Parser<string> = (text) => {
  const url = webAddress(text) && new URL(text);
  return url && url.href === `${url.origin}/` ? url.origin : undefined;
};

/** Null when the setting is not set. A value that `parse` refuses stops the start, and is shown unless it is secret. */
export type Read = <Value>(
  name: string,
  expected: string,
  parse: Parser<Value>,
  secret?: boolean,
) => Value | null;
