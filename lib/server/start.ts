import { setMaxListeners } from 'node:events';
import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { setupUrlFor } from './access/auth/setup';
import { singleSignOn } from './access/sso/single-sign-on';
import { brandFile } from './catalog/branding/brand-files';
import { type OnStop, type Parts, buildParts, buildPlatform } from './parts';
import { createHttpApp } from './platform/http/app';
import { type UpgradeListener, listen } from './platform/http/listen';
import type { Stop } from './platform/jobs';
import type { Settings } from './platform/settings';
import { supplyRoutes } from './routes';
import { withShortcut } from './tracking/direct/shortcut';
import { acceptSockets } from './tracking/direct/sockets';

export interface RunningServer {
  url: string;
  /** The one-time link that creates the admin. Null once there is one. */
  setupUrl: string | null;
  parts: Parts;
  /** Finishes what was accepted, then stops everything that `startServer` started. */
  stop(): Promise<void>;
}

function listenersOf(parts: Parts): [RequestListener, UpgradeListener] {
  const { settings, log, stopping, requestLog, callLimit, authorise, auth, keyRing, ingest, rollouts } =
    parts;
  const admit = callLimit.after(authorise);
  const app = createHttpApp(supplyRoutes(parts), {
    settings,
    log,
    requestLog,
    admit,
    signIn: auth.handle,
    singleSignOn: singleSignOn({ ...parts, db: parts.pools.signIn }),
    rewriteOf: (file) => brandFile(parts.brand.look, file),
  });
  const serve = getRequestListener(app.fetch);
  const { profileEdited } = parts.outgoing;
  const direct = {
    settings,
    db: parts.pools.intake,
    keyRing,
    ingest,
    rollouts,
    profileEdited,
    log,
    requestLog,
  };
  return [
    withShortcut(direct, (request, response) => void serve(request, response)),
    acceptSockets({ ...direct, stopping }),
  ];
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
    const onStop: OnStop = (undo) => stops.push(undo);
    const parts = await buildParts(
      await buildPlatform(settings, listener.url, stopping.signal, onStop),
      onStop,
    );
    const setupUrl = await setupUrlFor(parts.db, parts.publicUrl);
    listener.serve(...listenersOf(parts));
    return { url: listener.url, setupUrl, parts, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
