import type { Action } from '../../model/action';
import type { Rules } from '../rules';
import type { Device } from '../state';
import { picksZone } from '../zone-choice';
import { judge } from './judge';

export interface ContextualPage {
  campaignId: string;
  zoneId: string;
  action: Extract<Action, { type: 'web_page' | 'deep_link' }>;
}

/** The link of the highest-priority page campaign that applies where the device is now. */
export function contextualPage(rules: Rules, device: Device, time: number): ContextualPage | null {
  for (const campaign of rules.campaigns.values()) {
    const action = campaign.actions.find((each) => each.type === 'web_page' || each.type === 'deep_link');
    if (campaign.kind !== 'page' || !action) continue;
    // The zone entered last is the most specific guess at where the device is.
    for (const { zoneId } of [...device.memory.visits].reverse()) {
      const zone = rules.zones.get(zoneId);
      if (!zone || !picksZone(campaign, zone)) continue;
      const { outcome } = judge({ rules, now: null }, device, campaign, { zone, time }, device.fix?.speed);
      if (outcome === 'fired') return { campaignId: campaign.id, zoneId, action };
    }
  }
  return null;
}
