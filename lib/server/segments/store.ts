import type { SegmentFields } from '../../model/segment';
import { Store } from '../config/store';
import { findUses, refuseInUse } from '../config/uses';
import { segments } from './tables';

export const segmentStore = new Store<SegmentFields>({
  kind: 'segment',
  table: segments,
  beforeDelete: async ({ tx, appId }, ids) =>
    refuseInUse('segment', await findUses(tx, appId, 'segment', ids)),
});
