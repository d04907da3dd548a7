export function randomHex(bytes: number): string {
  if (typeof crypto === 'undefined')
    throw new Error(
      'Expected crypto.getRandomValues. In React Native, import react-native-get-random-values.',
    );
  const values = crypto.getRandomValues(new Uint8Array(bytes));
  return Array.from(values, (value) => value.toString(16).padStart(2, '0')).join('');
}

export function newDeviceToken(): string {
  return `ha_dt_${randomHex(24)}`;
}
