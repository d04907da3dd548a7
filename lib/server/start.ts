import { setMaxListeners } from 'node:events';
import { getRequestListener } from '@hono/node-server';
import { createAuth } from './auth/auth';
import { setupUrlFor } from './auth/setup';
import { Editor } from './config/edit';
import { Bus } from './db/bus';
import { openDatabase } from './db/database';
import { startEmbeddedPostgres } from './embedded';
import type { Stop } from './feature';
import { features } from './features';
import { createHttpApp } from './http/app';
import { listen } from './http/listen';
import { Outbound } from './http/outbound';
import { Ingest } from './ingest/ingest';
import { withShortcut } from './ingest/shortcut';
import { KeyRing } from './keys/key-ring';
import { createLog } from './log';
import type { Services } from './services';
import type { Settings } from './settings';

export interface RunningServer {
  url: string;
  /** The one-time link that creates the admin. Null once there is one. */
  setupUrl: string | null;
  services: Services;
  /** Finishes what was accepted, then stops everything that `startServer` started. */
  stop(): Promise<void>;
}

/** `stops` collects what to undo, in the order it was done. */
async function assemble(
  settings: Settings,
  url: string,
  stopping: AbortSignal,
  stops: Stop[],
): Promise<Services> {
  const log = createLog(settings.logLevel);
  let { databaseUrl } = settings;
  if (!databaseUrl) {
    const embedded = await startEmbeddedPostgres(settings.dataDir);
    stops.push(() => embedded.stop());
    databaseUrl = embedded.url;
  }
  const db = await openDatabase(databaseUrl);
  stops.push(() => db.$client.end());
  const bus = new Bus(db, databaseUrl, log);
  stops.push(() => bus.stop());
  await bus.start();
  const outbound = new Outbound(settings.webhookAllowPrivate);
  stops.push(() => outbound.close());
  const publicUrl = settings.publicUrl ?? url;
  const base = { settings, publicUrl, databaseUrl, log, db, bus, outbound, features, stopping };
  // The last four each need the others, so they are given the object that they are about to complete.
  const services = base as unknown as Services;
  services.keys = new KeyRing(services);
  services.editor = new Editor(services);
  services.ingest = new Ingest(services);
  stops.push(() => services.ingest.stop());
  services.auth = await createAuth(services);
  for (const feature of services.features) if (feature.start) stops.push(await feature.start(services));
  return services;
}

export async function startServer(settings: Settings): Promise<RunningServer> {
  const listener = await listen(settings);
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);
  const stops: Stop[] = [];
  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> =>
    (stopped ??= (async () => {
      stopping.abort();
      await listener.drain();
      for (const undo of stops.reverse()) await undo();
    })());
  try {
    const services = await assemble(settings, listener.url, stopping.signal, stops);
    const setupUrl = await setupUrlFor(services);
    const serve = getRequestListener(createHttpApp(services).fetch);
    listener.serve(withShortcut(services, (request, response) => void serve(request, response)));
    return { url: listener.url, setupUrl, services, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
