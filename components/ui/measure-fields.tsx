'use client';
import { NumberInput, type NumberInputProps } from '@mantine/core';
import type { ComponentProps, ReactNode } from 'react';
import { type Unit, fromUnit, readDistance, units, writeDistance } from '@/lib/client/units';
import { numberMarks, useField } from './fields';
import { ParsedInput } from './parsed-input';

// Typed in the reader's units and held in metres. What is shown is rounded, so the value changes only when that does.

type FieldProps = NumberInputProps & { name: string };

function MeasureField({ name, unit, ...props }: FieldProps & { unit: Unit }): ReactNode {
  const { value, onChange, error, ref } = useField(name);
  const shown = value == null ? undefined : Number((value / unit.size).toFixed(2));
  return (
    <NumberInput
      ref={ref}
      hideControls
      allowNegative={false}
      decimalScale={2}
      suffix={` ${unit.symbol}`}
      error={error}
      value={shown ?? ''}
      onValueChange={({ floatValue }, { source }) => {
        if (source !== 'event' || floatValue === shown) return;
        onChange(floatValue === undefined ? null : fromUnit(floatValue, unit.size));
      }}
      {...numberMarks(true)}
      {...props}
    />
  );
}

/** Metres a second, in a form. An empty box is null. */
export function SpeedField(props: FieldProps): ReactNode {
  return <MeasureField unit={units().speed} {...props} />;
}

/** Metres, in a form. An empty box is null. */
export function DistanceField(props: FieldProps): ReactNode {
  return <MeasureField unit={units().short} {...props} />;
}

interface InputProps extends Omit<ComponentProps<typeof ParsedInput>, 'text' | 'onEnter' | 'label'> {
  /** The unit is added to it. */
  label: string;
  meters: number | null;
  /** Takes the metres, or says why not. */
  onChange: (meters: number) => string | null | undefined;
}

/** Metres, outside a form. Any unit can be typed: "0.5 mi". */
export function DistanceInput({ label, meters, onChange, ...props }: InputProps): ReactNode {
  const { short, long } = units();
  return (
    <ParsedInput
      label={`${label} (${short.symbol})`}
      inputMode="decimal"
      text={meters === null ? '' : writeDistance(meters)}
      onEnter={(text) => {
        const typed = readDistance(text);
        return typed ? onChange(typed) : `Enter a distance, such as 150 or 2 ${long.symbol}`;
      }}
      {...props}
    />
  );
}
