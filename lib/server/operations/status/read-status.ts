import { stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Facts, QueueName, Status, Verdict } from '../../../model/status';
import type { Connections } from '../../platform/db/connections';
import { type Database, type Tx, transaction } from '../../platform/db/database';
import { reasonOf } from '../../platform/db/start-errors';
import { type Space, spaceOf } from '../../platform/disk';
import type { Settings } from '../../platform/settings';
import type { Backups } from '../backup/schedule';
import type { Exports } from '../warehouse/schedule';
import type { IngestMeter } from './ingest-meter';
import { readDatabase, readQueues } from './queries';
import {
  judgeBackupDisk,
  judgeBackups,
  judgeDatabase,
  judgeDatabaseDisk,
  judgeExports,
  judgeIngest,
  judgeQueue,
  unknown,
} from './verdicts';

const PATIENCE_MS = 5_000;

export interface StatusNeeds {
  settings: Settings;
  db: Database;
  connections: Pick<Connections, 'outOfDiskAt'>;
  backups: Backups | null;
  exports: Exports | null;
  ingestMeter: IngestMeter;
}

/** A part that fails or hangs, as a locked table or a lost mount does, must not take the others with it. */
function attempt<Value>(reading: Promise<Value>): Promise<Value | Error> {
  const late = sleep(PATIENCE_MS, new Error('it took too long'), { ref: false });
  return Promise.race([reading.catch((error: unknown) => new Error(reasonOf(error))), late]);
}

function judged<Found>(
  facts: Found | Error,
  judge: (facts: Found) => Verdict,
): Verdict & { facts: Found | null } {
  if (!(facts instanceof Error)) return { ...judge(facts), facts };
  const advice = 'If this lasts, look in the server’s log and at the load on the database.';
  return { ...unknown(`This could not be checked: ${facts.message}`, advice), facts: null };
}

async function readDisk(folder: string | null): Promise<(Space & { folder: string }) | null> {
  const space = folder && (await attempt(spaceOf(folder)));
  return folder && space && !(space instanceof Error) ? { folder, ...space } : null;
}

async function readBackups(tx: Tx, backups: Backups, settings: Settings): Promise<Facts<'backups'>> {
  const { last, nextAt, ...progress } = await backups.progress(tx);
  const isHere = Boolean(last && (await stat(last.file).catch(() => null)));
  const { backupEveryHours: everyHours, backupKeep: keep } = settings;
  return {
    everyHours,
    keep,
    last: last && { ...last, isHere },
    ...progress,
    nextAt: new Date(nextAt).toISOString(),
  };
}

async function readExports(tx: Tx, exports: Exports): Promise<Facts<'exports'>> {
  const progress = await exports.progress(tx);
  return { ...progress, nextAt: new Date(progress.nextAt).toISOString() };
}

export async function readStatus(needs: StatusNeeds): Promise<Status> {
  const { settings, db, connections, ingestMeter, backups: backupSchedule, exports } = needs;
  const isEmbedded = !settings.databaseUrl;
  const ask = <Value>(read: (tx: Tx) => Promise<Value>): Promise<Value | Error> =>
    attempt(
      transaction(db, async (tx) => {
        await tx.$client.query(`set local statement_timeout = ${PATIENCE_MS}`);
        return read(tx);
      }),
    );
  const [database, backupFacts, exportFacts, queues, databaseDisk, backupDisk, ingest] = await Promise.all([
    ask(async (tx) => ({ isEmbedded, ...(await readDatabase(tx)) })),
    backupSchedule && ask((tx) => readBackups(tx, backupSchedule, settings)),
    exports && ask((tx) => readExports(tx, exports)),
    ask(readQueues),
    readDisk(isEmbedded ? settings.dataDir : null),
    readDisk(settings.backupDir),
    ingestMeter.read(),
  ]);
  const now = Date.now();
  const backups = judged(backupFacts, (facts) => judgeBackups(facts, isEmbedded, now));
  const queue = (name: QueueName): Status[QueueName] =>
    judged(queues instanceof Error ? queues : queues[name], (facts) => judgeQueue(name, facts, now));
  return {
    checkedAt: new Date(now).toISOString(),
    database: judged(database, judgeDatabase),
    databaseDisk: judged(databaseDisk, (space) => judgeDatabaseDisk(space, now - connections.outOfDiskAt)),
    backupDisk: settings.backupDir
      ? judged(backupDisk, (space) => judgeBackupDisk(space, backups.facts?.last?.bytes ?? 0))
      : null,
    backups,
    exports: exportFacts && judged(exportFacts, (facts) => judgeExports(facts, now)),
    ingest: judged(ingest, judgeIngest),
    push: queue('push'),
    mail: queue('mail'),
    webhooks: queue('webhooks'),
  };
}
