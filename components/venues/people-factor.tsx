'use client';
import { Anchor, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useFormContext, useWatch } from 'react-hook-form';
import { useApp, useCan } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { NumberField } from '../ui/fields';
import { formatFactor } from './head-count';
import { type FactorOwner, HeadCountHelper } from './head-count-helper';

/** "3, from Town hall": what an empty box means in the surrounding form. */
function useInherited(): string {
  const app = useApp();
  const venueId: unknown = useWatch({ name: 'venueId' });
  const venue = useAllPages('GET /venues').data?.find(({ id }) => id === venueId);
  return venue?.peoplePerDevice
    ? `${formatFactor(venue.peoplePerDevice)}, from ${venue.name}`
    : `${formatFactor(app.peoplePerDevice)}, from the app’s settings`;
}

/** The `peoplePerDevice` of the surrounding form, with a way to work it out. */
export function PeopleFactor({ of, id }: FactorOwner): ReactNode {
  const form = useFormContext();
  const inherited = useInherited();
  const canEdit = useCan(of === 'app' ? 'app:manage' : 'zones:write');
  const [isHelping, setHelping] = useState(false);

  function fill(factor: number): void {
    form.setValue('peoplePerDevice', factor, { shouldDirty: true, shouldValidate: true });
    setHelping(false);
  }

  return (
    <Stack gap={6}>
      <NumberField
        name="peoplePerDevice"
        label="People per device"
        description="4 if one visitor in four has the app. Capacity goes by people."
        placeholder={of === 'app' ? undefined : inherited}
        allowNegative={false}
      />
      {isHelping && <HeadCountHelper of={of} id={id} onUse={fill} onClose={() => setHelping(false)} />}
      {!isHelping && canEdit && (of === 'app' || id) && (
        <Anchor component="button" type="button" size="xs" mr="auto" onClick={() => setHelping(true)}>
          Work it out from a head count
        </Anchor>
      )}
    </Stack>
  );
}
