const PEOPLE = ['admin', 'appAdmin', 'marketer', 'operator', 'viewer'];
const ADMINS = ['admin', 'appAdmin'];

/**
 * Who may call each route, as docs/people.md and docs/api.md promise. It is written out, and takes nothing from the
 * routes' declarations, so that it can disagree with them.
 *
 * `admin` is of all apps and `appAdmin` of this one alone; `secret`, `read` and `public` are its keys. A line is methods
 * and then paths, and means each method on each path. `~` is `/api/v1/apps/{appId}`, which no other app's people or keys
 * may call.
 */
const TABLE = [
  {
    who: 'anyone',
    routes: `GET /healthz /api/v1/openapi.json /api/v1/session /api/v1/branding /api/v1/branding/logo`,
  },
  {
    // No sign-in or key will do in place of the route's own token.
    who: 'token',
    routes: `
      POST /api/v1/setup /api/v1/invitations/check /api/v1/invitations/accept /api/v1/pairings/claim
      POST /api/v1/forgotten-password
      GET /api/v1/images/{name}
      GET /api/v1/shared/{token} /api/v1/shared/{token}/status /api/v1/shared/{token}/stream /api/v1/shared/{token}/plan-files/{id}
      POST ~/sdk/{deviceId}/sync
      GET ~/sdk/{deviceId}/rules ~/sdk/{deviceId}/page ~/sdk/{deviceId}/stream ~/sdk/{deviceId}/push-key
      GET POST /track/{publicKey}/osmand
      POST /track/{publicKey}/owntracks /track/{publicKey}/overland`,
  },
  {
    who: PEOPLE,
    routes: `
      GET /api/v1/apps
      GET PATCH /api/v1/account
      GET PUT ~/weekly-report
      GET PUT DELETE ~/alerts/push
      POST ~/alerts/push/test
      DELETE /api/v1/account/sign-ins`,
  },
  {
    // See zones, campaigns, counts and insights; simulate.
    who: [...PEOPLE, 'secret', 'read'],
    routes: `
      GET ~ ~/demo ~/occupancy ~/live/stream ~/live/zones ~/live/history
      GET ~/zones ~/zones/{id} ~/zones/{id}/uses ~/zones/export
      GET ~/beacons ~/beacons/{id} ~/beacons/export ~/venues ~/venues/{id} ~/plan-files/{id}
      GET ~/campaigns ~/campaigns/{id} ~/campaigns/{id}/uses ~/campaigns/summaries
      GET ~/segments ~/segments/{id} ~/segments/{id}/uses ~/segments/{id}/count
      GET ~/devices ~/devices/{deviceId} ~/noise-check
            GET ~/incidents ~/live/day ~/venues/{id}/occupancy
      GET ~/alerts ~/alerts/stream ~/alert-rules ~/alert-rules/versions
      GET ~/insights/zones ~/insights/zones/export ~/insights/properties ~/insights/progress
      GET ~/overview ~/insights/campaigns ~/insights/campaigns/export ~/insights/campaigns/{id}/funnel/export
      GET ~/insights/campaigns/{id} ~/insights/campaigns/{id}/export ~/insights/campaigns/{id}/funnel
      GET ~/insights/campaigns/{id}/attribution ~/insights/campaigns/{id}/attribution/export
      GET ~/insights/campaigns/{id}/lift ~/insights/campaigns/{id}/lift/export
      POST ~/zones/export
      POST ~/simulations ~/campaigns/check ~/alert-rules/matches
      POST ~/campaigns/{id}/backtest`,
  },
  {
    // See where a device is and has been, or ask a question that could tell.
    who: [...ADMINS, 'marketer', 'operator', 'secret', 'read'],
    routes: `
      GET ~/events ~/decisions ~/live/dots ~/live/devices ~/dropped-points
      GET ~/devices/{deviceId}/trail ~/devices/{deviceId}/visits ~/devices/{deviceId}/nearby-campaigns
      GET ~/messages ~/devices/{deviceId}/funnel ~/broadcasts ~/broadcasts/{id}
      POST ~/reach
      GET ~/segments/{id}/devices ~/segments/{id}/export
      POST ~/segments/count ~/campaigns/backtest/stream ~/alert-rules/backtest ~/alert-rules/backtest/stream`,
  },
  {
    // See the audit trail; edit zones and venues; broadcast.
    who: [...ADMINS, 'marketer', 'operator', 'secret'],
    routes: `
      GET ~/audit
      POST ~/zones ~/zones/bulk ~/zones/import ~/zones/{id}/restore ~/venues ~/plan-files
      POST ~/addresses/look-up
      PUT ~/addresses
      GET ~/imports
      POST ~/imports/{importId}/undo
      PATCH DELETE ~/zones/{id} ~/venues/{id}
      POST ~/broadcasts ~/broadcasts/{id}/cancel ~/images
      PUT ~/live/zones/{id}/bubble`,
  },
  {
    // Edit beacons, campaigns, segments and devices; connect a device.
    who: [...ADMINS, 'marketer', 'secret'],
    routes: `
      POST ~/beacons ~/beacons/import ~/segments
      POST ~/campaigns ~/campaigns/{id}/duplicate ~/campaigns/{id}/restore ~/campaigns/{id}/test ~/campaigns/test
      PATCH DELETE ~/beacons/{id} ~/campaigns/{id} ~/segments/{id}
      PATCH ~/devices/{deviceId}
      POST ~/devices/import ~/devices/bulk
      POST DELETE ~/devices/{deviceId}/token
      POST ~/devices/{deviceId}/tracker-token
      PUT DELETE ~/devices/{deviceId}/push
      POST ~/in-app-events ~/pairings
      GET ~/connection ~/pairings/{id}`,
  },
  {
    // Edit alert rules, acknowledge alerts, report head counts, share the live view.
    who: [...ADMINS, 'operator', 'secret'],
    routes: `
      PUT ~/alert-rules
      GET ~/mail
      POST ~/alerts/acknowledge ~/incidents/acknowledge ~/counts
      DELETE ~/zones/{id}/counter
      GET POST ~/share-links
      DELETE ~/share-links/{id}`,
  },
  {
    who: [...ADMINS, 'secret', 'public'],
    routes: `POST ~/positions ~/sdk/register`,
  },
  {
    who: [...ADMINS, 'secret', 'read'],
    routes: `GET /metrics`,
  },
  {
    // Settings, webhooks, export and import, and all that is held on a device.
    who: [...ADMINS, 'secret'],
    routes: `
      PATCH ~ ~/demo
      GET ~/configuration ~/devices/{deviceId}/export
      POST ~/configuration/import
      DELETE ~/devices/{deviceId}
      GET PUT ~/push
      POST ~/push/test
      GET POST ~/webhooks
      GET PATCH DELETE ~/webhooks/{id}
      GET ~/webhooks/health ~/webhooks/messages
      POST ~/webhooks/{id}/secret ~/webhooks/{id}/test ~/webhooks/messages/{id}/resend ~/webhooks/messages/resend`,
  },
  {
    // A secret key can neither manage keys nor promote.
    who: ADMINS,
    routes: `
      GET POST ~/keys
      PATCH DELETE ~/keys/{id}
      POST ~/keys/{id}/rotate ~/configuration/promote ~/mail/test`,
  },
  {
    // People; creating and deleting apps.
    who: ['admin'],
    routes: `
      POST /api/v1/apps /api/v1/demos
      DELETE ~
      PATCH /api/v1/branding
      GET /api/v1/people /api/v1/server-audit
      GET /api/v1/status
      POST /api/v1/backups /api/v1/exports
      PATCH DELETE /api/v1/people/{personId}
      POST /api/v1/people/{personId}/reset-link
      GET POST /api/v1/invitations
      GET /api/v1/single-sign-on
      GET DELETE /api/v1/invitations/{id}`,
  },
];

function routesIn(line: string) {
  const methods = line.match(/\b[A-Z]+\b/g) ?? [];
  const paths = line.replaceAll('~', '/api/v1/apps/{appId}').match(/\/\S+/g) ?? [];
  return methods.flatMap((method) => paths.map((path) => `${method} ${path}`));
}

export const WHO_MAY = TABLE.flatMap(({ who, routes }) =>
  routes
    .split('\n')
    .flatMap(routesIn)
    .map((route) => ({ route, who })),
);
