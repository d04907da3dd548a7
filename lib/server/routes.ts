import { auditRoutes } from './access/audit/routes';
import { authRoutes } from './access/auth/routes';
import { keyRoutes } from './access/keys/routes';
import { accountRoutes } from './access/people/account-routes';
import { peopleRoutes } from './access/people/routes';
import { ssoRoutes } from './access/sso/routes';
import { Geocoder } from './catalog/addresses/photon';
import { addressRoutes } from './catalog/addresses/routes';
import { appRoutes } from './catalog/apps/routes';
import { beaconRoutes } from './catalog/beacons/routes';
import { brandingRoutes } from './catalog/branding/routes';
import { campaignRoutes } from './catalog/campaigns/routes';
import { imageRoutes } from './catalog/images';
import {
  removeBeacons,
  removeCampaigns,
  removeSegments,
  removeVenues,
  removeZones,
} from './catalog/removals';
import { restoreRoutes } from './catalog/restore/routes';
import type { UndoDevices } from './catalog/restore/undo-import';
import { undoRoutes } from './catalog/restore/undo-routes';
import type { KnownIds } from './catalog/segments/check';
import { segmentRoutes } from './catalog/segments/routes';
import { venueRoutes } from './catalog/venues/routes';
import { zoneFileRoutes } from './catalog/zones/file-routes';
import { zoneRoutes } from './catalog/zones/routes';
import { demoRoutes } from './operations/demo/routes';
import { healthRoutes } from './operations/health';
import { metricsRoutes } from './operations/metrics';
import { privacyRoutes } from './operations/privacy/routes';
import { openApiDocument } from './operations/reference/openapi';
import { referenceRoutes } from './operations/reference/routes';
import { statusRoutes } from './operations/status/routes';
import { transferRoutes } from './operations/transfer/routes';
import { incidentRoutes } from './outgoing/alerts/incident-routes';
import { alertRoutes } from './outgoing/alerts/routes';
import { staffPushRoutes } from './outgoing/alerts/staff/routes';
import { broadcastRoutes } from './outgoing/broadcasts/routes';
import { linkMailer } from './outgoing/mail/links';
import { mailRoutes } from './outgoing/mail/routes';
import { pushRoutes } from './outgoing/push/routes';
import { webhookRoutes } from './outgoing/webhooks/routes';
import type { Parts } from './parts';
import { sharesOf } from './platform/http/call-shares';
import { type Supplied, supply } from './platform/http/route';
import { backtestRoutes } from './reports/backtests/routes';
import { campaignReportRoutes } from './reports/campaigns/routes';
import { eventRoutes } from './reports/events/routes';
import { comparisonRoutes } from './reports/insights/comparison-routes';
import { insightRoutes } from './reports/insights/routes';
import { occupancyRoutes } from './reports/live/occupancy-routes';
import { liveRoutes } from './reports/live/routes';
import { sharingRoutes } from './reports/live/sharing';
import { messageRoutes } from './reports/messages/routes';
import { overviewRoutes } from './reports/overview/routes';
import { memberRoutes } from './reports/segments/routes';
import { simulationRoutes } from './reports/simulations/routes';
import { weeklyReportRoutes } from './reports/weekly/routes';
import { whereaboutsRoutes } from './reports/whereabouts/routes';
import { deviceListRoutes } from './tracking/device-lists/routes';
import { undoDeviceImport } from './tracking/device-lists/undo-devices';
import { deviceRoutes } from './tracking/devices/routes';
import { positionRoutes } from './tracking/ingest/routes';
import { counterRoutes } from './tracking/occupancy/counter-routes';
import { pairingRoutes } from './tracking/phones/pairing';
import { phoneRoutes } from './tracking/phones/routes';
import { trackerRoutes } from './tracking/trackers/routes';

/** Every file of routes, each with the parts that it needs. */
function routeTable(parts: Parts) {
  const { settings, publicUrl, stopping, log, watchdog, pools, bus, outbound, registry } = parts;
  const { keyRing, limitAttempts, auth, openStream, ruleSets, ingest, editor } = parts;
  const { listeners, rollouts, regions, hubs, rollups, backtests, visitors } = parts;
  const {
    pushCredentials,
    pushSender,
    mailer,
    outgoing: { dispatcher, wake, profileEdited },
  } = parts;
  const { brand } = parts;
  const { connections, backups, exports, ingestMeter } = parts;
  const { intake, signIn } = pools;
  const { reading, editing } = sharesOf(pools);
  const knownIds = (appId: string): Promise<KnownIds> => ruleSets.current(appId);
  const mailLink = mailer.isSetUp ? linkMailer(parts.brand) : null;
  const geocoder = Geocoder.at(settings.photonUrl);
  const undoDevices: UndoDevices = (db, appId, importId) => undoDeviceImport({ db, ingest }, appId, importId);
  return [
    // access
    ...supply(authRoutes, { settings, publicUrl, db: signIn, auth }),
    ...supply(accountRoutes, { db: signIn, bus, auth }),
    ...supply(peopleRoutes, { settings, publicUrl, db: signIn, bus, mailLink }),
    ...supply(ssoRoutes, { settings, publicUrl, db: signIn }),
    ...supply(keyRoutes, editing({ bus, editor })),
    ...supply(auditRoutes, reading({})),
    // catalog
    ...supply(appRoutes, editing({ editor })),
    ...supply(venueRoutes, editing({ editor, removeItems: removeVenues })),
    ...supply(beaconRoutes, editing({ editor, removeItems: removeBeacons })),
    ...supply(zoneRoutes, editing({ editor, removeItems: removeZones })),
    ...supply(zoneFileRoutes, editing({ editor, geocoder })),
    ...supply(addressRoutes, reading({ geocoder })),
    ...supply(segmentRoutes, editing({ editor, removeItems: removeSegments, knownIds })),
    ...supply(campaignRoutes, editing({ editor, removeItems: removeCampaigns })),
    ...supply(restoreRoutes, { editor }),
    ...supply(undoRoutes, editing({ editor, undoDevices })),
    ...supply(imageRoutes, reading({ publicUrl })),
    ...supply(brandingRoutes, { db: signIn, bus, brand }),
    // tracking
    ...supply(positionRoutes, { settings, db: intake, ingest }),
    ...supply(deviceRoutes, reading({ ingest, profileEdited })),
    ...supply(deviceListRoutes, editing({ ruleSets, ingest })),
    ...supply(phoneRoutes, { settings, db: intake, bus, ingest, listeners, rollouts, profileEdited }),
    ...supply(pairingRoutes, { settings, db: intake, limitAttempts, ingest }),
    ...supply(trackerRoutes, { settings, publicUrl, db: intake, keyRing, ruleSets, ingest, regions }),
    ...supply(counterRoutes, editing({ bus, ruleSets, editor })),
    // outgoing
    ...supply(webhookRoutes, editing({ stopping, outbound, editor, dispatcher })),
    ...supply(alertRoutes, reading({ log, bus, outbound, openStream, ruleSets, editor })),
    ...supply(incidentRoutes, reading({ bus })),
    ...supply(staffPushRoutes, reading({ stopping, auth, brand, outbound, pushCredentials, pushSender })),
    ...supply(pushRoutes, { stopping, db: intake, outbound, ingest, editor, pushCredentials, pushSender }),
    ...supply(broadcastRoutes, editing({ ruleSets, ingest, editor, wake })),
    ...supply(mailRoutes, reading({ stopping, brand, mailer })),
    // reports
    ...supply(messageRoutes, reading({ ruleSets })),
    ...supply(eventRoutes, reading({})),
    ...supply(whereaboutsRoutes, reading({ ruleSets })),
    ...supply(campaignReportRoutes, reading({ ruleSets })),
    ...supply(memberRoutes, reading({ ruleSets, rollups })),
    ...supply(overviewRoutes, reading({ ruleSets })),
    ...supply(weeklyReportRoutes, editing({ mailer })),
    ...supply(comparisonRoutes, reading({ ruleSets })),
    ...supply(insightRoutes, reading({ ruleSets, rollups })),
    ...supply(liveRoutes, reading({ openStream, ruleSets, editor, hubs })),
    ...supply(occupancyRoutes, reading({ ruleSets })),
    ...supply(sharingRoutes, reading({ settings, publicUrl, bus, openStream, ruleSets, editor, hubs })),
    ...supply(simulationRoutes, reading({ ruleSets })),
    ...supply(backtestRoutes, reading({ ruleSets, backtests })),
    // operations
    ...supply(privacyRoutes, editing({ stopping, bus, ruleSets, ingest, editor })),
    ...supply(transferRoutes, editing({ outbound, editor })),
    ...supply(demoRoutes, editing({ editor, visitors })),
    ...supply(metricsRoutes, reading({ registry })),
    ...supply(statusRoutes, reading({ settings, connections, backups, exports, ingestMeter })),
    ...supply(healthRoutes, { watchdog }),
  ];
}

/** Every route, with its exact types. The dashboard's API client is typed from this. */
export type AnyRoute = ReturnType<typeof routeTable>[number]['route'] | (typeof referenceRoutes)[number];

export function supplyRoutes(parts: Parts): Supplied[] {
  const table: Supplied[] = routeTable(parts);
  const described = [...table.map(({ route }) => route), ...referenceRoutes];
  let text: string | undefined;
  const document = (): string => (text ??= JSON.stringify(openApiDocument(described, parts.publicUrl)));
  return [...table, ...supply(referenceRoutes, { document })];
}
