'use client';
import { Radio, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useField } from './fields';

interface Props {
  name: string;
  label: string;
  choices: { value: string; label: string; description: string }[];
}

/** One of a few choices that each need a line of explanation. */
export function ChoiceField({ name, label, choices }: Props): ReactNode {
  const { value, onChange, error } = useField(name);
  return (
    <Radio.Group label={label} value={value} onChange={onChange} error={error}>
      <Stack gap="xs" mt={4}>
        {choices.map((choice) => (
          <Radio key={choice.value} {...choice} styles={{ description: { marginTop: 0 } }} />
        ))}
      </Stack>
    </Radio.Group>
  );
}
