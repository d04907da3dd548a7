import type { Edit } from './config/edit';
import type { Tx } from './db/database';
import type { Route } from './http/route';
import type { IngestBatch } from './ingest/turn';
import type { Services } from './services';

export type Stop = () => Promise<void> | void;

/** What a folder of lib/server plugs into the server. */
export interface Feature {
  routes: readonly Route[];
  /** Runs inside each ingest commit, so what it writes is stored with the events or not at all. Keep it quick. */
  onIngest?(tx: Tx, batch: IngestBatch, services: Services): Promise<void> | void;
  /** Runs inside each edit's transaction, after the edit's own writes. */
  onEdit?(edit: Edit, services: Services): Promise<void> | void;
  /** Starts background work. */
  start?(services: Services): Stop | Promise<Stop>;
}
