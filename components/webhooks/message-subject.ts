import type { WebhookMessage } from '@/lib/model/webhook';

const fieldsOf = (value: unknown): Record<string, unknown> => (typeof value === 'object' ? { ...value } : {});

function partsOf({ type, payload }: Pick<WebhookMessage, 'type' | 'payload'>, zoneName: ZoneName): unknown[] {
  // A callback's body is whatever its rule's author wrote.
  if (type === 'alert.callback')
    return Object.entries(payload).flatMap(([name, value]) =>
      name === 'callback_url' ? [] : typeof value === 'number' ? `${name}: ${value}` : value,
    );
  if (type === 'region_change') return [fieldsOf(payload.newRegion ?? payload.oldRegion).name];
  if (type.startsWith('region_action'))
    return [payload.aliasId || payload.deviceId, zoneName(String(payload.regionId))];
  const data = fieldsOf(payload.data);
  const device = data.deviceAlias || data.deviceId;
  return [data.title || data.ruleName, data.campaignName, device, data.zoneName, data.segmentName];
}

/** Colocator's format gives a zone's id alone. */
type ZoneName = (id: string) => string | undefined;

/** What a message is about, such as "Welcome · Ana’s phone · Main stage". */
export function messageSubject(
  message: Pick<WebhookMessage, 'type' | 'payload'>,
  zoneName: ZoneName,
): string {
  return [...new Set(partsOf(message, zoneName))]
    .filter((part) => part && typeof part === 'string')
    .join(' · ');
}
