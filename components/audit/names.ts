export const KIND_NAMES = {
  zone: 'Zone',
  beacon: 'Beacon',
  venue: 'Venue',
  campaign: 'Campaign',
  broadcast: 'Broadcast',
  segment: 'Segment',
  alert_rules: 'Alert rules',
  app: 'App',
  key: 'Key',
  webhook: 'Webhook',
  push_service: 'Push service',
  share_link: 'Share link',
  bubble: 'Live label',
  counter: 'Counter',
  device: 'Device',
  person: 'Person',
  invitation: 'Invitation',
  reset_link: 'Reset link',
  branding: 'Branding',
};

const FIELD_NAMES: Record<string, string> = {
  retriggerSeconds: 'Can trigger again after',
  dwellSeconds: 'Length of stay',
  keepFixes: 'Keep positions',
  fixRetentionDays: 'Days to keep positions',
  eventRetentionDays: 'Days to keep events',
  twoFactorEnabled: 'Two-factor',
  hasPassword: 'Has a password',
  hasSingleSignOn: 'Single sign-on',
  singleSignOnId: 'Account at the identity provider',
  roleIsFromClaim: 'Role from the identity provider',
  externalId: 'External id',
  regionId: 'Zone',
  color: 'Colour',
  accentColor: 'Accent colour',
  center: 'Centre',
  shown: 'Key',
  mac: 'MAC',
  uuid: 'UUID',
  url: 'Address',
  imageUrl: 'Image',
  holdoutPercent: 'Hold-out (%)',
  sendAt: 'Goes out at',
  projectId: 'Project id',
  clientEmail: 'Service account',
  keyId: 'Key id',
  teamId: 'Team id',
  bundleId: 'Bundle id',
  hasAccessToken: 'Has an access token',
  callsAtOnce: 'Requests at once',
  batchSize: 'Messages in a request',
};

/** "presenceTimeoutSeconds" is "Presence timeout", since its value is shown with its unit. */
export function fieldName(field: string): string {
  const words = field
    .replace(/(Seconds|Meters|Id)$/, '')
    .replace(/Ids$/, 's')
    .replace(/\B(?=[A-Z][a-z])|_/g, ' ')
    .toLowerCase();
  return Object.hasOwn(FIELD_NAMES, field)
    ? `${FIELD_NAMES[field]}`
    : words.charAt(0).toUpperCase() + words.slice(1);
}

export function kindName(kind: string): string {
  return (KIND_NAMES as Record<string, string>)[kind] ?? fieldName(kind);
}
