import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { hashToken } from '../../access/secrets';
import { type Db, type Tx, rowsOf } from '../../platform/db/database';
import { errorCode } from '../../platform/db/errors';
import { writeBackupOn } from './write-backup';

export interface Written {
  file: string;
  startedAt: string;
  bytes: number;
}

/** The same after a restore, and different for every other installation, whose files may lie in the same folder. */
export async function installationMark(db: Db): Promise<string> {
  const [secret] = await rowsOf<{ value: string }>(
    db,
    `select value from server_secrets where name = 'sign-in'`,
  );
  return hashToken(`backups ${secret?.value}`).slice(0, 8);
}

const NAME = /^hereabouts-(\d{4}-\d\d-\d\dT\d\d)-(\d\d)-(\d\d)-(\d{3}Z)-([\w-]+)\.backup(\.\d+\.partial)?$/;

/** The backups of one series in a folder, named `hereabouts-TIME-SERIES.backup`. It touches no other file. */
export class BackupFolder {
  constructor(
    readonly dir: string,
    private readonly series: string,
  ) {}

  /** One from the future, left by a clock that was wrong, would otherwise hold up the schedule. */
  async newest(): Promise<Written | null> {
    const now = new Date().toISOString();
    const found = (await this.list()).find(({ isPartial, startedAt }) => !isPartial && startedAt <= now);
    return found
      ? { file: found.file, startedAt: found.startedAt, bytes: (await stat(found.file)).size }
      : null;
  }

  async hasLeftovers(): Promise<boolean> {
    return (await this.list()).some(({ isPartial }) => isPartial);
  }

  /** Only for whoever holds the turn to write. */
  async removeLeftovers(): Promise<void> {
    for (const { file, isPartial } of await this.list()) if (isPartial) await rm(file, { force: true });
  }

  async write(tx: Tx, signal?: AbortSignal): Promise<Written> {
    await mkdir(this.dir, { recursive: true, mode: 0o700 });
    const startedAt = new Date().toISOString();
    const file = path.join(this.dir, `hereabouts-${startedAt.replace(/[:.]/g, '-')}-${this.series}.backup`);
    await writeBackupOn(tx, file, signal);
    return { file, startedAt, bytes: (await stat(file)).size };
  }

  /** Leaves `keep` of them: the good one, and the newest of the rest. */
  async prune(good: Written, keep: number): Promise<void> {
    const others = (await this.list()).filter(({ file, isPartial }) => !isPartial && file !== good.file);
    for (const { file } of others.slice(keep - 1)) await rm(file, { force: true });
  }

  /** Newest first. */
  private async list(): Promise<{ file: string; startedAt: string; isPartial: boolean }[]> {
    const names = await readdir(this.dir).catch((error: unknown) =>
      errorCode(error) === 'ENOENT' ? [] : Promise.reject(error),
    );
    return names
      .sort()
      .reverse()
      .flatMap((name) => {
        const [, hour, minute, second, rest, series, partial] = NAME.exec(name) ?? [];
        const startedAt = `${hour}:${minute}:${second}.${rest}`;
        return series === this.series
          ? { file: path.join(this.dir, name), startedAt, isPartial: Boolean(partial) }
          : [];
      });
  }
}
