import { createHash } from 'node:crypto';
import type { Logger } from 'pino';
import { pngSizeOf } from '../../../formats/files/image';
import { DEFAULT_BRANDING } from '../../../model/branding/defaults';
import type { Branding } from '../../../model/branding/schemas';
import type { Bus } from '../../platform/db/bus';
import type { Db } from '../../platform/db/database';
import { logFailure } from '../../platform/log';
import { branding } from '../../schema/branding';

/** The branding with its files. */
export interface Look {
  branding: Branding;
  logo: Buffer | null;
  icon: Buffer | null;
  /** Differs whenever any of the above does. */
  digest: string;
}

export function digestOf(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 12);
}

export function lookOf(row: typeof branding.$inferSelect | undefined): Look {
  const { name, accentColor, logo = null, logoBackdrop: backdrop = null, icon = null } = row ?? {};
  const size = logo && pngSizeOf(logo);
  const described = {
    name: name ?? DEFAULT_BRANDING.name,
    accentColor: accentColor ?? DEFAULT_BRANDING.accentColor,
    logo: size && { url: `/api/v1/branding/logo?v=${digestOf(logo)}`, ...size, backdrop },
  };
  return {
    branding: described,
    logo,
    icon,
    digest: digestOf(JSON.stringify([described, icon && digestOf(icon)])),
  };
}

/** The installation's look, kept in memory so that a page costs no query and is served while the database is away. */
export class Brand {
  look = lookOf(undefined);
  private loading: Promise<unknown> = Promise.resolve();

  private constructor(private readonly db: Db) {}

  static async open(db: Db, bus: Bus, log: Logger): Promise<Brand> {
    const brand = new Brand(db);
    const reload = (): void =>
      void brand.load().catch((err: unknown) => logFailure(log, { err }, 'Could not read the branding'));
    bus.on('branded', reload);
    bus.on('reconnected', reload);
    await brand.load();
    return brand;
  }

  get name(): string {
    return this.look.branding.name;
  }

  /** One at a time, so that an older answer cannot replace a newer. */
  load(): Promise<Look> {
    const loaded = this.loading.then(
      async () => (this.look = lookOf((await this.db.select().from(branding))[0])),
    );
    this.loading = loaded.catch(() => undefined);
    return loaded;
  }
}
