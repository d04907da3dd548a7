import type { Caller } from '../auth/caller';
import { type Tx, commit, withConnection } from '../db/database';
import { RULE_KINDS } from '../ingest/rule-set';
import type { Services } from '../services';

/** One thing created (no `before`), changed, or deleted (no `after`), in the form that the API gives it. */
export interface Change {
  kind: string;
  id: string;
  before: object | null;
  after: object | null;
}

/** One transaction that changes an app's configuration. */
export interface Edit {
  tx: Tx;
  appId: string;
  caller: Caller;
  /** Stores add to this. It feeds the rules, the audit trail and webhooks. */
  changes: Change[];
  /** Whether devices that a zone edit moves in or out trigger campaigns. */
  fireCampaigns: boolean;
}

/** Runs edits, one at a time for each app, so that a check made inside one still holds when it commits. */
export class Editor {
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(private readonly services: Services) {}

  /** When this resolves, the change is stored, occupancy is corrected, and this server's engine uses it. */
  edit<Result>(who: Pick<Edit, 'appId' | 'caller'>, work: (edit: Edit) => Promise<Result>): Promise<Result> {
    // Queuing here as well as in the database keeps waiting edits from using up the pool.
    const result = (this.queues.get(who.appId) ?? Promise.resolve()).then(() => this.run(who, work));
    this.queues.set(
      who.appId,
      result.catch(() => undefined),
    );
    return result;
  }

  private async run<Result>(
    who: Pick<Edit, 'appId' | 'caller'>,
    work: (edit: Edit) => Promise<Result>,
  ): Promise<Result> {
    const { services } = this;
    const { appId, caller } = who;
    return withConnection(services.db, async (tx) => {
      await tx.$client.query('begin');
      await tx.$client.query('select pg_advisory_xact_lock(hashtextextended($1, 0))', [`edit ${appId}`]);
      const lane = services.ingest.lane(appId);
      const rulesBefore = await lane.rules.current(tx);
      const edit: Edit = { tx, appId, caller, changes: [], fireCampaigns: false };
      const result = await work(edit);
      for (const feature of services.features) await feature.onEdit?.(edit, services);
      const kinds = [...new Set(edit.changes.map(({ kind }) => kind))];
      if (kinds.some((kind) => RULE_KINDS.has(kind))) await lane.commitRules(edit, rulesBefore);
      else await commit(tx);
      if (kinds.length > 0) services.bus.publish('edited', { appId, kinds });
      return result;
    });
  }
}
