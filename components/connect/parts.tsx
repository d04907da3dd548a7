'use client';
import { Box, Button, Code, Group, List, Text } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import type { ReactNode } from 'react';

export function Steps({ children }: { children: ReactNode[] }): ReactNode {
  return (
    <List type="ordered" size="sm" spacing={6}>
      {children.map((step, index) => (
        <List.Item key={index}>{step}</List.Item>
      ))}
    </List>
  );
}

export function Snippet({ label, code }: { label: string; code: string }): ReactNode {
  const clipboard = useClipboard();
  return (
    <Box>
      <Group justify="space-between" mb={2}>
        <Text size="sm" fw={500}>
          {label}
        </Text>
        <Button variant="subtle" size="compact-xs" onClick={() => clipboard.copy(code)}>
          {clipboard.error ? 'Select the text to copy it' : clipboard.copied ? 'Copied' : 'Copy'}
        </Button>
      </Group>
      <Code block fz={12} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
        {code}
      </Code>
    </Box>
  );
}
