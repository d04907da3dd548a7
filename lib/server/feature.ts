import type { Edit } from './config/edit';
import type { Db } from './db/database';
import type { Route } from './http/route';
import type { RuleSet } from './ingest/rule-set';
import type { IngestHook } from './ingest/turn';
import type { Services } from './services';

export type Stop = () => Promise<void> | void;

/** What a folder of lib/server plugs into the server. */
export interface Feature {
  routes: readonly Route[];
  /** Asked once for each version of an app's rules. Null, for an app that does not use the feature, keeps its ingest fast. */
  ingestHook?(db: Db, ruleSet: RuleSet): Promise<IngestHook | null>;
  /** Runs inside each edit's transaction, after the edit's own writes. */
  onEdit?(edit: Edit, services: Services): Promise<void> | void;
  /** Starts background work. */
  start?(services: Services): Stop | Promise<Stop>;
}
