'use client';
import { ActionIcon, TextInput, type TextInputProps, Tooltip } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import { type ReactNode, useRef } from 'react';

export function CopyField(props: TextInputProps & { label: string; value: string }): ReactNode {
  const clipboard = useClipboard();
  const input = useRef<HTMLInputElement>(null);
  // Browsers offer no clipboard to a page served over plain HTTP; the text is selected for that case.
  const hint = clipboard.error ? 'Press Ctrl+C to copy' : clipboard.copied ? 'Copied' : 'Copy';
  return (
    <TextInput
      ref={input}
      readOnly
      onFocus={(event) => event.currentTarget.select()}
      styles={{ input: { fontFamily: 'var(--mantine-font-family-monospace)', fontSize: 12 } }}
      rightSection={
        <Tooltip label={hint}>
          <ActionIcon
            aria-label={`Copy ${props.label}`}
            onClick={() => {
              input.current?.select();
              clipboard.copy(props.value);
            }}
          >
            {clipboard.copied ? <IconCheck size={15} /> : <IconCopy size={15} />}
          </ActionIcon>
        </Tooltip>
      }
      {...props}
    />
  );
}
