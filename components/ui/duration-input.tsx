'use client';
import { Group, Input, type InputWrapperProps, NativeSelect, NumberInput } from '@mantine/core';
import { type ReactNode, type Ref, useId, useState } from 'react';
import { DURATION_UNITS } from '@/lib/client/format';
import { DECIMAL_MARK } from '@/lib/client/locale';

export interface DurationInputProps extends Omit<InputWrapperProps, 'onChange' | 'label'> {
  label: string;
  /** In seconds; null when the box is empty. */
  value: number | null;
  onChange: (seconds: number | null) => void;
  placeholder?: string;
  disabled?: boolean;
  ref?: Ref<HTMLInputElement>;
}

const UNITS = DURATION_UNITS.map(({ name, seconds }) => ({
  value: `${seconds}`,
  label: `${name}s`,
})).reverse();

function inLargestUnit(seconds: number | null): { amount: number | string; unit: number } {
  if (!seconds) return { amount: seconds ?? '', unit: 60 };
  const unit = DURATION_UNITS.find((candidate) => seconds % candidate.seconds === 0)?.seconds ?? 1;
  return { amount: seconds / unit, unit };
}

export function DurationInput(props: DurationInputProps): ReactNode {
  const { value, onChange, placeholder, disabled, ref, ...wrapper } = props;
  const id = useId();
  const [typed, setTyped] = useState({ ...inLargestUnit(value), seconds: value });
  // What was typed stays as typed ("90 minutes", or nothing) until the value is changed from outside.
  const { amount, unit } = (typed.seconds ?? 0) === (value ?? 0) ? typed : inLargestUnit(value);

  function change(next: { amount: number | string; unit: number }): void {
    const number = parseFloat(String(next.amount));
    const seconds = Number.isNaN(number) ? null : Math.round(number * next.unit);
    setTyped({ ...next, seconds });
    onChange(seconds);
  }

  return (
    <Input.Wrapper id={id} {...wrapper}>
      <Group gap={6} wrap="nowrap" mb={wrapper.error ? 5 : 0}>
        <NumberInput
          id={id}
          ref={ref}
          flex={1}
          miw={64}
          hideControls
          decimalSeparator={DECIMAL_MARK}
          allowNegative={false}
          error={Boolean(wrapper.error)}
          placeholder={placeholder}
          disabled={disabled}
          value={amount}
          onChange={(next) => change({ amount: next, unit })}
        />
        <NativeSelect
          aria-label={`${wrapper.label}: unit`}
          w={104}
          data={UNITS}
          disabled={disabled}
          value={unit}
          onChange={(event) => change({ amount, unit: Number(event.currentTarget.value) })}
        />
      </Group>
    </Input.Wrapper>
  );
}
