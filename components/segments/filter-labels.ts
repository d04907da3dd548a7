import type { ZoneFilter } from '@/lib/model/segment';

export const ZONE_FILTERS: Record<ZoneFilter['filterType'], string> = {
  IN_NOW: 'Is now in',
  OUT_NOW: 'Is not now in',
  IN_BETWEEN: 'Was in',
  OUT_BETWEEN: 'Was never in',
  VISITS: 'Made a number of visits to',
  IN_AT: 'At a given time was in',
  OUT_AT: 'At a given time was not in',
  ENTERED_BETWEEN: 'Entered',
  EXITED_BETWEEN: 'Left',
  ENTERED: 'Is this moment entering',
  EXITED: 'Is this moment leaving',
};

export const OPERATOR_LABELS = {
  equal: 'is',
  not_equal: 'is not',
  contains: 'contains',
  less: 'is below or before',
  at_most: 'is at most',
  greater: 'is above or after',
  at_least: 'is at least',
  is_set: 'is set',
  is_not_set: 'is not set',
};

export const hasSpan = (type: string): boolean => type.endsWith('_BETWEEN') || type === 'VISITS';
export const hasDwell = (type: string): boolean => type === 'IN_BETWEEN' || type === 'VISITS';
