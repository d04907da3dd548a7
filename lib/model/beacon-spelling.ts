// One spelling for each identity, apart from the schemas so that the SDK carries no zod.

function hexDigits(text: string): string {
  return text.replace(/^\s*(urn:uuid:|0x)|[\s:._{}-]/gi, '').toLowerCase();
}

export function spellUuid(text: string): string {
  return hexDigits(text).replace(/^(.{8})(.{4})(.{4})(.{4})(.{12})$/, '$1-$2-$3-$4-$5');
}

export function spellMac(text: string): string {
  return hexDigits(text)
    .toUpperCase()
    .replace(/(..)(?!$)/g, '$1:');
}
