'use client';
import { CloseButton, TextInput, type TextInputProps } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import type { ReactNode } from 'react';

interface Props extends Omit<TextInputProps, 'value' | 'onChange' | 'label'> {
  /** The placeholder and the accessible name: "Search zones". */
  label: string;
  value: string;
  onChange: (text: string) => void;
}

export function SearchInput({ label, value, onChange, ...rest }: Props): ReactNode {
  return (
    <TextInput
      role="searchbox"
      aria-label={label}
      placeholder={label}
      autoComplete="off"
      value={value}
      onChange={(event) => onChange(event.currentTarget.value)}
      leftSection={<IconSearch size={15} />}
      rightSection={value && <CloseButton size="sm" aria-label="Clear" onClick={() => onChange('')} />}
      {...rest}
    />
  );
}
