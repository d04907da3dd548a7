type Random = () => number;

export const pick = (random: Random, items: readonly unknown[]) => items[Math.floor(random() * items.length)];

// None of these is an http address, so nothing that they end up in can be called.
export const ODD_TEXTS = [
  ...['', ' ', '\0', '\ud800', '\r\nx: y', '😀', 'é'.repeat(90), 'x'.repeat(3_000), '%', '%zz', '\\', "';--"],
  ...['__proto__', 'constructor', 'toString', '<b>', '{{', '{a|', '"', '((', '$1', '../..', 'null', '[]'],
  ...['-1', '0', '1.5', '1e999', '2147483648', '999999999999999', '99999999999999999999', 'NaN'],
  ...['0000-01-01T00:00:00Z', '9999-12-31T23:59:59Z', '+275760-09-13T00:00:00Z', '2026-02-30T00:00:00Z'],
];
export const ODD_NUMBERS = [0, -1, 0.5, 1e-320, 90, -180, 180, 32_768, 2 ** 31, 2 ** 53, -1e15, 1e308];
const ODD_SHAPES = [null, true, [], {}, [[]], [null], JSON.parse('{"__proto__":{"a":1}}'), { toString: 1 }];

/** A copy of a JSON value with one part of it removed, repeated or replaced by something odd. */
export function mangleJson(random: Random, value: unknown) {
  const keys = value && typeof value === 'object' ? Object.keys(value) : [];
  if (keys.length === 0 || random() < 0.05) {
    const alike = { string: ODD_TEXTS, number: ODD_NUMBERS }[typeof value];
    return pick(random, alike && random() < 0.7 ? alike : [...ODD_TEXTS, ...ODD_NUMBERS, ...ODD_SHAPES]);
  }
  const [copy, key, roll] = [structuredClone(value), pick(random, keys), random()];
  if (roll < 0.08) delete copy[key];
  else if (roll < 0.16 && Array.isArray(copy)) copy.push(copy[key]);
  else copy[key] = mangleJson(random, copy[key]);
  return copy;
}

/** A copy of a file with a few stretches cut, repeated, overwritten or replaced by something odd. */
export function mangleBytes(random: Random, original: Uint8Array) {
  let bytes = Buffer.from(original);
  for (let edits = 1 + Math.floor(random() * 3); edits > 0; edits--) {
    const from = Math.floor(random() * bytes.length);
    const to = from + Math.floor(random() ** 3 * 60);
    const middle = pick(random, [
      Buffer.alloc(0),
      Buffer.concat([bytes.subarray(from, to), bytes.subarray(from, to)]),
      Buffer.from(bytes.subarray(from, to).map(() => 256 * random())),
      Buffer.from(pick(random, ODD_TEXTS)),
    ]);
    bytes = Buffer.concat([bytes.subarray(0, from), middle, bytes.subarray(to)]);
  }
  return new Uint8Array(bytes);
}
