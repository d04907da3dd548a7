'use client';
import { NumberInput, type NumberInputProps } from '@mantine/core';
import type { ReactNode } from 'react';
import { KMH_PER_METER_PER_SECOND } from '@/lib/client/format';
import { useField } from './fields';

/** Typed in km/h, held in metres a second. An empty box is null. */
export function SpeedField({ name, ...props }: NumberInputProps & { name: string }): ReactNode {
  const { value, onChange, error, ref } = useField(name);
  return (
    <NumberInput
      ref={ref}
      hideControls
      allowNegative={false}
      suffix=" km/h"
      error={error}
      value={value == null ? '' : Number((value * KMH_PER_METER_PER_SECOND).toFixed(3))}
      onValueChange={({ floatValue }, { source }) =>
        source === 'event' &&
        onChange(floatValue === undefined ? null : floatValue / KMH_PER_METER_PER_SECOND)
      }
      {...props}
    />
  );
}
