import { startServerProcess } from '../support/server-process';
import { buildCity, cityWalk, take } from './city';
import { megabytesOf } from './figures';
import { drive, openConnection, positionsRequest } from './load';

// Each run is long enough for a server to write its checkpoints in it, as it would all day.
export const BATCHES = { size: 500, connections: 4, fixes: 1_500_000 };
export const SINGLES = { size: 1, connections: 64, fixes: 150_000 };

/** Reading a device makes the server write all that it has put off. Every run ends with this, on the clock. */
export const caughtUp = (app) => () => app.get('/devices/device-0');

/** Fixes a second through `target`. The requests are made beforehand, so that making them is not measured. */
export async function fixesPerSecond(target, next, { size, connections, fixes }) {
  const requests = Array.from({ length: fixes / size }, () => target.prepare(take(next, size)));
  return size * (await drive(target.open, connections, requests, target.finish));
}

/** Runs `work` against a new server that holds the city, with every device already seen twice. */
export async function withCityServer(city, work, settings = {}) {
  const server = await startServerProcess(settings);
  try {
    const app = await server.createApp('City (simulated)');
    await buildCity(app, city);
    const next = cityWalk(city);
    const target = {
      open: () => openConnection(server.url),
      prepare: (fixes) => positionsRequest(app, fixes),
      finish: caughtUp(app),
    };
    const measure = (load) => fixesPerSecond(target, next, load);
    await measure({ ...BATCHES, fixes: 2 * city.devices });
    const megabytes = () => megabytesOf(server);
    return await work({ server, app, next, measure, megabytes });
  } finally {
    await server.remove();
  }
}
