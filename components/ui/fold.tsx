'use client';
import { Box, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { getHotkeyHandler } from '@mantine/hooks';
import { IconChevronDown, IconChevronRight } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';

interface Props {
  title: string;
  /** What is set inside, shown while folded. */
  summary?: ReactNode;
  defaultOpen?: boolean;
  /** Opens the section, so that an error inside is never hidden. */
  hasError?: boolean;
  children: ReactNode;
}

export function Fold({ title, summary, defaultOpen = false, hasError, children }: Props): ReactNode {
  const [open, setOpen] = useState(defaultOpen);
  if (hasError && !open) setOpen(true);
  const toggle = (): void => setOpen(!open);
  const Chevron = open ? IconChevronDown : IconChevronRight;
  return (
    <Box style={{ borderTop: 'var(--hairline)' }}>
      {/* A real button would be disabled with a read-only form, and hide what is inside from its reader. */}
      <UnstyledButton
        component="div"
        role="button"
        tabIndex={0}
        py={12}
        aria-expanded={open}
        onClick={toggle}
        onKeyDown={getHotkeyHandler([
          ['Enter', toggle],
          ['Space', toggle],
        ])}
      >
        <Group gap={8} wrap="nowrap" component="span">
          <Text size="sm" fw={600} flex="none" span>
            {title}
          </Text>
          <Text size="sm" c="dimmed" ta="right" flex={1} truncate span>
            {!open && summary}
          </Text>
          <Chevron size={15} color="var(--mantine-color-dimmed)" />
        </Group>
      </UnstyledButton>
      {open && (
        <Stack gap="sm" pb="md">
          {children}
        </Stack>
      )}
    </Box>
  );
}
