import type { WebhookEventType } from '@/lib/model/webhook';

export const EVENT_NAMES: Record<WebhookEventType, string> = {
  'zone.enter': 'Device entered',
  'zone.exit': 'Device left',
  'zone.dwell': 'Device stayed',
  'zone.cross': 'Geoline crossed',
  'campaign.fired': 'Campaign fired',
  'segment.joined': 'Joined a segment',
  'segment.left': 'Left a segment',
  'alert.raised': 'Alert raised',
  'zone.created': 'Zone created',
  'zone.updated': 'Zone changed',
  'zone.deleted': 'Zone deleted',
};

const MESSAGE_NAMES: Record<string, string> = {
  ...EVENT_NAMES,
  'region_action.entry': EVENT_NAMES['zone.enter'],
  'region_action.exit': EVENT_NAMES['zone.exit'],
  'region_action.dwell': EVENT_NAMES['zone.dwell'],
  region_change: EVENT_NAMES['zone.updated'],
  'alert.callback': 'Alert callback',
  'webhook.test': 'Test',
};

export function messageName(type: string): string {
  return MESSAGE_NAMES[type] ?? type;
}

export function isInColocator(type: WebhookEventType): boolean {
  return type.startsWith('zone.') && type !== 'zone.cross';
}
