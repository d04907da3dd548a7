import type { Logger } from 'pino';
import { Registry } from 'prom-client';
import { type LimitAttempts, attemptLimiter } from './access/auth/attempts';
import { type Auth, createAuth } from './access/auth/auth';
import { authoriser } from './access/auth/authorise';
import { startForgetting } from './access/auth/forget-expired';
import { Editor } from './access/editor';
import { CallLimit } from './access/keys/call-limit';
import { KeyRing } from './access/keys/key-ring';
import { Brand } from './catalog/branding/brand';
import { RuleSets } from './catalog/rule-sets';
import { type Backups, scheduleBackups } from './operations/backup/schedule';
import { upgradeDatabase } from './operations/backup/upgrade';
import { startVisitors } from './operations/demo/simulate';
import { addServerMetrics } from './operations/metrics';
import { startRetention } from './operations/privacy/retention';
import { IngestMeter } from './operations/status/ingest-meter';
import { type Exports, scheduleExports } from './operations/warehouse/schedule';
import { watchApps } from './outgoing/alerts/watch-apps';
import { beginTelling } from './outgoing/edit-hook';
import { type OutgoingJobs, startOutgoing } from './outgoing/jobs';
import { Mailer } from './outgoing/mail/mailer';
import { PushCredentials } from './outgoing/push/credentials';
import { PushSender } from './outgoing/push/sender';
import { Bus } from './platform/db/bus';
import { Connections } from './platform/db/connections';
import type { Database } from './platform/db/database';
import { refuseTransactionPooling } from './platform/db/pooler';
import { type Pools, openPools } from './platform/db/pools';
import { checkDatabase } from './platform/db/prepare';
import { Watchdog } from './platform/db/watchdog';
import { watchDatabaseDisk } from './platform/disk';
import { startEmbeddedPostgres } from './platform/embedded';
import { type OpenStream, streamOpener } from './platform/http/event-stream';
import { RequestLog } from './platform/http/request-log';
import type { Authorise } from './platform/http/route';
import type { Repeating, Stop } from './platform/jobs';
import { createLog } from './platform/log';
import { Outbound } from './platform/outbound';
import type { Settings } from './platform/settings';
import { BacktestRunner } from './reports/backtests/runner';
import { Rollups } from './reports/history/rollups';
import { LiveHubs } from './reports/live/hub';
import { startWeeklyReports } from './reports/weekly/send';
import { Ingest } from './tracking/ingest/ingest';
import { startSweeping } from './tracking/ingest/sweeper';
import { DeviceListeners } from './tracking/phones/listeners';
import { Rollouts } from './tracking/phones/rollout';
import { startCheckpoints } from './tracking/storage/checkpoint';
import { WatchedRegions } from './tracking/trackers/waypoints';

/** What every layer stands on. */
export interface Platform {
  settings: Settings;
  /** The address that people and phones use: PUBLIC_URL, else the one listened on. */
  publicUrl: string;
  /** Aborted when the server begins to stop. */
  stopping: AbortSignal;
  log: Logger;
  connections: Connections;
  watchdog: Watchdog;
  pools: Pools;
  /** The pool for background jobs. Whatever serves a request is given another. */
  db: Database;
  bus: Bus;
  outbound: Outbound;
  registry: Registry;
  requestLog: RequestLog;
}

/** What one running server is made of. Only the files of this folder see the whole. */
export interface Parts extends Platform {
  brand: Brand;
  keyRing: KeyRing;
  limitAttempts: LimitAttempts;
  callLimit: CallLimit;
  auth: Auth;
  authorise: Authorise;
  openStream: OpenStream;
  ruleSets: RuleSets;
  ingest: Ingest;
  editor: Editor;
  listeners: DeviceListeners;
  rollouts: Rollouts;
  regions: WatchedRegions;
  mailer: Mailer;
  outgoing: OutgoingJobs;
  pushCredentials: PushCredentials;
  pushSender: PushSender;
  hubs: LiveHubs;
  rollups: Rollups;
  backtests: BacktestRunner;
  backups: Backups | null;
  exports: Exports | null;
  ingestMeter: IngestMeter;
  visitors: Repeating;
}

/** Notes how to undo something that has been started. */
export type OnStop = (stop: Stop) => void;

export async function buildPlatform(
  settings: Settings,
  url: string,
  stopping: AbortSignal,
  onStop: OnStop,
): Promise<Platform> {
  const log = createLog(settings.logLevel);
  let { databaseUrl } = settings;
  if (!databaseUrl) {
    const embedded = await startEmbeddedPostgres(settings.dataDir);
    onStop(() => embedded.stop());
    onStop(watchDatabaseDisk(settings.dataDir));
    databaseUrl = embedded.url;
  }
  const connections = new Connections(databaseUrl);
  const watchdog = new Watchdog(connections, log);
  onStop(() => watchdog.stop());
  const pools = openPools(connections);
  onStop(() => connections.close());
  const db = pools.jobs;
  await checkDatabase(db, databaseUrl);
  await refuseTransactionPooling(connections);
  await upgradeDatabase(db, settings, (message) => log.info(message));
  const bus = new Bus(pools.intake, connections, log);
  onStop(() => bus.stop());
  await bus.start();
  const outbound = new Outbound(settings.webhookAllowPrivate);
  onStop(() => outbound.close());
  const registry = new Registry();
  const requestLog = new RequestLog(log, settings, registry);
  const publicUrl = settings.publicUrl ?? url;
  const database = { connections, watchdog, pools, db };
  return { settings, publicUrl, stopping, log, ...database, bus, outbound, registry, requestLog };
}

/** Builds each part from those before it, and starts the background work. */
export async function buildParts(platform: Platform, onStop: OnStop): Promise<Parts> {
  const { settings, publicUrl, stopping, log, connections, pools, db, bus, outbound, registry } = platform;
  const { intake, signIn, reads, edits } = pools;

  const brand = await Brand.open(signIn, bus, log);
  const keyRing = new KeyRing(intake, bus, log);
  const limitAttempts = attemptLimiter(signIn);
  const callLimit = new CallLimit();
  const auth = await createAuth({ db: signIn, bus, log, publicUrl, settings, brand, limitAttempts });
  const authorise = authoriser({ db: signIn, auth, keyRing, publicUrl });
  const openStream = streamOpener(bus, authorise, stopping);
  onStop(startForgetting(db, log));

  const ruleSets = new RuleSets(intake);
  const ingest = new Ingest({ connections, bus, log, outbound, ruleSets });
  onStop(() => ingest.stop());
  const editor = new Editor((appId) => edits.of(appId), bus, [
    (tx, appId) => beginTelling(tx, appId, ruleSets),
    (tx, appId) => ingest.beginEdit(tx, appId),
  ]);
  const rollouts = new Rollouts();
  const listeners = new DeviceListeners(intake, bus, openStream, rollouts);
  const regions = new WatchedRegions(bus);
  onStop(startSweeping(intake, ingest, log));
  onStop(startCheckpoints(db, log));

  const pushCredentials = new PushCredentials(db, bus);
  const pushSender = new PushSender({ settings, publicUrl, outbound, credentials: pushCredentials });
  onStop(() => pushSender.close());
  const mailer = new Mailer(settings, publicUrl, brand);
  const outgoing = startOutgoing({
    db,
    bus,
    log,
    stopping,
    outbound,
    ruleSets,
    ingest,
    editor,
    pushSender,
    mailer,
  });
  onStop(outgoing.stop);
  onStop(watchApps({ db, bus, log, ruleSets, publicUrl, brand, sendsMail: mailer.isSetUp }));

  const hubs = new LiveHubs({ db: reads.of('live counts'), bus, log, ruleSets });
  const rollups = new Rollups(reads.of('rollups'), log, stopping);
  const backtests = new BacktestRunner(log, stopping, openStream);
  onStop(rollups.start());
  onStop(startWeeklyReports({ db, log, publicUrl, mailer }));

  addServerMetrics(registry, pools.waitingCount, ingest);
  const ingestMeter = new IngestMeter(ingest, registry, log);
  onStop(ingestMeter.stop);
  const backups = scheduleBackups({ db, log, stopping }, settings);
  onStop(() => backups?.stop());
  const exports = scheduleExports({ db, log, stopping }, settings);
  onStop(() => exports?.stop());
  onStop(startRetention({ db, bus, log, ingest, stopping }));
  const visitors = startVisitors({ db, bus, log, editor, ingest, ruleSets });
  onStop(visitors.stop);

  return {
    ...platform,
    ...{ brand, keyRing, limitAttempts, callLimit, auth, authorise, openStream },
    ...{
      ruleSets,
      ingest,
      editor,
      listeners,
      rollouts,
      regions,
      mailer,
      outgoing,
      hubs,
      rollups,
      backtests,
      visitors,
    },
    ...{ pushCredentials, pushSender },
    ...{ backups, exports, ingestMeter },
  };
}
