'use client';
import { Group, Input, NativeSelect, NumberInput, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { PropertyValue } from '@/lib/model/device';

/** By `typeof`. An empty number or date keeps its type, and is refused on saving. */
const TYPES = {
  string: { label: 'Text', blank: '' },
  number: { label: 'Number', blank: NaN },
  boolean: { label: 'Yes/no', blank: true },
  object: { label: 'Date', blank: { date: '' } },
};

export function isFilled(value: PropertyValue): boolean {
  return typeof value === 'object' ? value.date !== '' : !Number.isNaN(value);
}

interface Props {
  value: PropertyValue;
  onChange: (value: PropertyValue) => void;
  label?: string;
  error?: string;
}

function ValueBox({ value, onChange, error }: Props): ReactNode {
  const shared = { 'aria-label': 'Value', flex: 1, miw: 72, error: Boolean(error) };
  if (typeof value === 'string') {
    return <TextInput {...shared} value={value} onChange={(event) => onChange(event.currentTarget.value)} />;
  }
  if (typeof value === 'number') {
    return (
      <NumberInput
        {...shared}
        hideControls
        value={Number.isNaN(value) ? '' : value}
        onValueChange={({ floatValue }, { source }) => source === 'event' && onChange(floatValue ?? NaN)}
      />
    );
  }
  if (typeof value === 'boolean') {
    return (
      <NativeSelect
        {...shared}
        data={['Yes', 'No']}
        value={value ? 'Yes' : 'No'}
        onChange={(event) => onChange(event.currentTarget.value === 'Yes')}
      />
    );
  }
  return (
    <TextInput
      {...shared}
      type="date"
      max="9999-12-31"
      value={value.date.slice(0, 10)}
      onChange={(event) => onChange({ date: event.currentTarget.value })}
    />
  );
}

export function PropertyValueInput(props: Props): ReactNode {
  const { value, onChange, label, error } = props;
  return (
    <Input.Wrapper label={label} labelElement="div" error={error}>
      <Group gap={6} mb={error ? 5 : 0}>
        <NativeSelect
          aria-label="Type"
          w={102}
          flex="none"
          data={Object.entries(TYPES).map(([type, { label }]) => ({ value: type, label }))}
          value={typeof value}
          onChange={(event) => onChange(TYPES[event.currentTarget.value as keyof typeof TYPES].blank)}
        />
        <ValueBox {...props} />
      </Group>
    </Input.Wrapper>
  );
}
