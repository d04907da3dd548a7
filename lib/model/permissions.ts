import type { KeyKind } from './app';

export const ROLES = ['admin', 'marketer', 'operator', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** A person's role, or a key's kind. */
export type Standing = Role | KeyKind;

const READERS = ['admin', 'marketer', 'operator', 'viewer', 'secret', 'read'] as const;

/** Who may do what. The API enforces this table and the screens read it to decide what to offer. */
export const PERMISSIONS = {
  read: READERS,
  'trails:read': ['admin', 'marketer', 'operator', 'secret', 'read'],
  simulate: READERS,
  ingest: ['admin', 'secret', 'public'],
  'devices:write': ['admin', 'marketer', 'secret'],
  'zones:write': ['admin', 'marketer', 'operator', 'secret'],
  'beacons:write': ['admin', 'marketer', 'secret'],
  'campaigns:write': ['admin', 'marketer', 'secret'],
  'broadcasts:write': ['admin', 'marketer', 'operator', 'secret'],
  'alerts:write': ['admin', 'operator', 'secret'],
  'counts:write': ['admin', 'operator', 'secret'],
  'audit:read': ['admin', 'marketer', 'operator', 'secret'],
  'metrics:read': ['admin', 'secret', 'read'],
  'app:manage': ['admin', 'secret'],
  'app:promote': ['admin'],
  'keys:manage': ['admin'],
  'server:manage': ['admin'],
} as const satisfies Record<string, readonly Standing[]>;

export type Permission = keyof typeof PERMISSIONS;

export const STANDING_NAMES: Record<Standing, string> = {
  admin: 'Admin',
  marketer: 'Marketer',
  operator: 'Operator',
  viewer: 'Viewer',
  public: 'Public key',
  secret: 'Secret key',
  read: 'Read-only key',
};

/** An admin of chosen apps does not manage the server, which would be a way into the other apps. */
export function personMay(
  { role, appIds }: { role: Role; appIds: string[] | null },
  permission: Permission,
): boolean {
  return may(role, permission) && !(permission === 'server:manage' && appIds);
}

export function may(standing: Standing, permission: Permission): boolean {
  return (PERMISSIONS[permission] as readonly Standing[]).includes(standing);
}
