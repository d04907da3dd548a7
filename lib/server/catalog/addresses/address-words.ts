/** The words of an address, without what spreadsheets and typists vary: case, accents, punctuation and leading zeros. */
export function wordsOf(address: string): string[] {
  const plain = address
    .normalize('NFKD')
    .replace(/[\u0300-\u036f'’]/g, '')
    .toLowerCase();
  return (plain.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) => word.replace(/^0+(?=\d)/, ''));
}

/** Short enough for an index, whatever the alphabet. */
export const addressKey = (address: string): string => [...wordsOf(address).join(' ')].slice(0, 600).join('');
