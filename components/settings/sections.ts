import type { Permission } from '@/lib/model/permissions';

export interface Section {
  path: string;
  label: string;
  group: 'This app' | 'Server';
  permission: Permission;
}

/** Every settings page is this wide, so that moving between them shifts nothing. */
export const SECTION_WIDTH = 920;

export const SECTIONS: Section[] = [
  { path: '/settings', label: 'General', group: 'This app', permission: 'read' },
  { path: '/settings/keys', label: 'Keys', group: 'This app', permission: 'keys:manage' },
  { path: '/settings/push', label: 'Push', group: 'This app', permission: 'app:manage' },
  { path: '/settings/webhooks', label: 'Webhooks', group: 'This app', permission: 'app:manage' },
  {
    path: '/settings/configuration',
    label: 'Export and import',
    group: 'This app',
    permission: 'app:manage',
  },
  { path: '/settings/audit', label: 'Audit trail', group: 'This app', permission: 'audit:read' },
  { path: '/settings/people', label: 'People', group: 'Server', permission: 'server:manage' },
  { path: '/settings/status', label: 'Status', group: 'Server', permission: 'server:manage' },
  { path: '/settings/branding', label: 'Branding', group: 'Server', permission: 'server:manage' },
  { path: '/reference', label: 'API reference', group: 'Server', permission: 'read' },
];
