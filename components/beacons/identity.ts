import type { BeaconFields } from '@/lib/model/beacon';

/** "f7826da6… · major 4 · any minor", or the MAC address. */
export function describeIdentity({ uuid, major, minor, mac }: BeaconFields): string {
  if (!uuid) return mac ?? '';
  const start = `${uuid.slice(0, 8)}…`;
  if (major === null) return `${start} · whole UUID`;
  return `${start} · major ${major} · ${minor === null ? 'any minor' : `minor ${minor}`}`;
}

/** Finds a UUID or MAC address whatever its case and separators. */
export function matchesBeacon({ name, uuid, major, minor, mac }: BeaconFields, search: string): boolean {
  const bare = (text: string): string => text.toLowerCase().replace(/[\s:.-]/g, '');
  return [name, uuid, mac, major, minor].some(
    (value) => value !== null && bare(`${value}`).includes(bare(search)),
  );
}
