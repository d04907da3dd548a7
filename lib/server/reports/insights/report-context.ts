import type { RuleSet } from '../../catalog/rule-sets';
import type { Db } from '../../platform/db/database';
import type { History } from '../history/history';
import type { Period } from './period';

/** What every report is made from. */
export interface ReportContext {
  /** The snapshot in which `history` is read. */
  db: Db;
  appId: string;
  ruleSet: RuleSet;
  history: History;
  period: Period;
}
