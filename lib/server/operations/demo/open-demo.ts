import { and, eq } from 'drizzle-orm';
import { alertRulesSchema } from '../../../model/alert-rules';
import { broadcastInputSchema } from '../../../model/broadcast';
import { DAY_MS } from '../../../model/time';
import type { Editor } from '../../access/editor';
import type { RuleSet } from '../../catalog/rule-sets';
import { currentRules, saveRules } from '../../outgoing/alerts/versions';
import { createBroadcast } from '../../outgoing/broadcasts/store';
import { SYSTEM } from '../../platform/caller';
import { demos } from '../../schema/demos';
import { DEMO_ALERT_RULES, DEMO_BROADCAST } from './content';
import { raisePastIncidents } from './past-incidents';

/** Alert rules come after the history, so that the live watch does not take two weeks of it for the present. */
export function openDemo(editor: Editor, ruleSet: RuleSet, now: number): Promise<void> {
  const appId = ruleSet.app.id;
  return editor.edit({ appId, caller: SYSTEM }, async (edit) => {
    const { tx } = edit;
    const unopened = and(eq(demos.appId, appId), eq(demos.isReady, false));
    const opened = await tx.update(demos).set({ isReady: true }).where(unopened).returning();
    // Another server may have got here first.
    if (opened.length === 0) return;
    const zoneIds = [...ruleSet.zones.values()].flatMap(({ id, tags }) => (tags.includes('food') ? id : []));
    if (zoneIds.length > 0)
      await createBroadcast(edit, ruleSet, broadcastInputSchema.parse({ ...DEMO_BROADCAST, zoneIds }));
    if ((await currentRules(tx, appId)).version > 0) return;
    const { rules } = alertRulesSchema.parse(DEMO_ALERT_RULES);
    await raisePastIncidents(tx, ruleSet, rules, now - DAY_MS, now);
    await saveRules(edit, rules);
  });
}
