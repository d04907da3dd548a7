// Apart from the schemas, which the SDK must not bundle.

import type { ZoneChoice } from './zone-choice';

export function hasZoneRule({ zoneTags = [], zoneProperties = [] }: ZoneChoice): boolean {
  return zoneTags.length + zoneProperties.length > 0;
}

export function choosesZones(choice: ZoneChoice): boolean {
  return Boolean(choice.zoneIds?.length) || hasZoneRule(choice);
}
