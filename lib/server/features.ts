import { alertsFeature } from './alerts';
import { appsFeature } from './apps';
import { auditFeature } from './audit';
import { authFeature } from './auth';
import { backtestsFeature } from './backtests';
import { beaconsFeature } from './beacons';
import { campaignsFeature } from './campaigns';
import { demoFeature } from './demo';
import { devicesFeature } from './devices';
import { eventsFeature } from './events';
import { healthFeature } from './health';
import { importsFeature } from './imports';
import { ingestFeature } from './ingest';
import { insightsFeature } from './insights';
import { keysFeature } from './keys';
import { liveFeature } from './live';
import { metricsFeature } from './metrics';
import { peopleFeature } from './people';
import { phonesFeature } from './phones';
import { privacyFeature } from './privacy';
import { referenceFeature } from './reference';
import { segmentsFeature } from './segments';
import { simulationsFeature } from './simulations';
import { trackersFeature } from './trackers';
import { transferFeature } from './transfer';
import { venuesFeature } from './venues';
import { webhooksFeature } from './webhooks';
import { zonesFeature } from './zones';

export const features = [
  alertsFeature,
  appsFeature,
  auditFeature,
  authFeature,
  backtestsFeature,
  beaconsFeature,
  campaignsFeature,
  demoFeature,
  devicesFeature,
  eventsFeature,
  healthFeature,
  importsFeature,
  ingestFeature,
  insightsFeature,
  keysFeature,
  liveFeature,
  metricsFeature,
  peopleFeature,
  phonesFeature,
  privacyFeature,
  referenceFeature,
  segmentsFeature,
  simulationsFeature,
  trackersFeature,
  transferFeature,
  venuesFeature,
  webhooksFeature,
  zonesFeature,
] as const;

/** Every route, with its exact types. The dashboard's API client is typed from this. */
export type AnyRoute = (typeof features)[number]['routes'][number];
