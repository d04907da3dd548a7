import { Box, Center, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { DocumentTitle } from '../ui/document-title';
import { Logo } from '../ui/logo';

interface Props {
  title: string;
  description?: ReactNode;
  width?: number;
  children?: ReactNode;
}

/** A screen outside the shell: one card in the middle of the window. */
export function AuthCard({ title, description, width = 380, children }: Props): ReactNode {
  return (
    <Center component="main" mih="100dvh" p="md" pb="12vh" bg="var(--surface-sunken)">
      <DocumentTitle>{title}</DocumentTitle>
      <Box w="100%" maw={width}>
        <Stack align="center" gap={6} mb="lg" ta="center">
          <Logo height={40} mostWidth={180} />
          <Title order={1} mt="sm" style={{ overflowWrap: 'anywhere' }}>
            {title}
          </Title>
          <Text c="dimmed" size="sm" style={{ textWrap: 'balance' }}>
            {description}
          </Text>
        </Stack>
        {children && (
          <Paper withBorder shadow="xs" radius="lg" p="xl">
            {children}
          </Paper>
        )}
      </Box>
    </Center>
  );
}
