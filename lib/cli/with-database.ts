import { upgradeDatabase } from '../server/operations/backup/upgrade';
import { Connections } from '../server/platform/db/connections';
import type { Database } from '../server/platform/db/database';
import { checkDatabase } from '../server/platform/db/prepare';
import { Watchdog } from '../server/platform/db/watchdog';
import { reachDatabase } from '../server/platform/embedded';
import type { Settings } from '../server/platform/settings';

/** A command's one query fails and says why, so the watchdog has nothing to add. */
const NO_LOG = { info: () => undefined, warn: () => undefined };

/** Lends a command the database, whether or not a server is running on it. */
export async function withDatabase<Result>(
  settings: Settings,
  work: (db: Database) => Promise<Result>,
  { migrate = true } = {},
): Promise<Result> {
  // Ending through `exit` is what stops a PostgreSQL that was started for this command.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(130));
  const running = await reachDatabase(settings);
  const connections = new Connections(running.url);
  const watchdog = new Watchdog(connections, NO_LOG);
  try {
    const db = connections.pool('command', { max: 1 });
    await checkDatabase(db, running.url);
    if (migrate) await upgradeDatabase(db, settings, (message) => console.error(message));
    return await work(db);
  } finally {
    await connections.close();
    await watchdog.stop();
    await running.stop();
  }
}
