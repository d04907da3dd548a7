import { propertyText } from '@/lib/engine/zone-choice';
import type { ZoneTest } from '@/lib/model/zone-choice';

/** A test on a zone's property as a form holds it: with the boxes of every operator. */
export interface ZoneTestValues {
  property: string;
  operator: ZoneTest['operator'];
  values: string[];
  value: number | null;
}

export const BLANK_ZONE_TEST: ZoneTestValues = { property: '', operator: 'one_of', values: [], value: null };

export function zoneTestValues(test: ZoneTest): ZoneTestValues {
  return { ...BLANK_ZONE_TEST, ...test, values: 'values' in test ? test.values.map(propertyText) : [] };
}

export function zoneTestBody({ property, operator, values, value }: ZoneTestValues): object {
  return operator.endsWith('_of') ? { property, operator, values } : { property, operator, value };
}
