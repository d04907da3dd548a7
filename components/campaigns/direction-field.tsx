'use client';
import type { ReactNode } from 'react';
import { commonDirectionName, directionSchema } from '@/lib/model/fence';
import type { Zone } from '@/lib/model/zone';
import { SelectField } from '../ui/fields';

const PLAIN = { left_to_right: 'Left to right', right_to_left: 'Right to left' };

/** Offers the zones' own names for the two directions, where they agree on them. */
export function DirectionField({ zones }: { zones: Zone[] }): ReactNode {
  const names = directionSchema.options.map((direction) => commonDirectionName(direction, zones));
  const isNamed = names.every(Boolean);
  const differ = zones.some(({ directionNames }) => directionNames)
    ? ' These zones do not share names for them.'
    : '';
  return (
    <SelectField
      name="trigger.direction"
      label="Direction"
      placeholder="Either way"
      description={!isNamed && `Looking along the line from its first point.${differ}`}
      clearable
      clearButtonProps={{ 'aria-label': 'Either way' }}
      data={directionSchema.options.map((value, index) => ({
        value,
        label: (isNamed && names[index]) || PLAIN[value],
      }))}
    />
  );
}
