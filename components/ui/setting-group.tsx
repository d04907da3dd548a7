import { Box, Flex, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';

interface Props {
  title: string;
  description: ReactNode;
  children: ReactNode;
}

/** A band of a settings page: what it is about on the left, and its controls on the right. */
export function SettingGroup({ title, description, children }: Props): ReactNode {
  return (
    <Flex
      component="section"
      aria-label={title}
      wrap="wrap"
      columnGap={40}
      rowGap="sm"
      py="lg"
      style={{ borderTop: 'var(--hairline)' }}
    >
      <Box flex="1 1 220px">
        <Title order={2} size="h3">
          {title}
        </Title>
        <Text size="sm" c="dimmed" mt={2}>
          {description}
        </Text>
      </Box>
      <Stack flex="3 1 340px" miw={0}>
        {children}
      </Stack>
    </Flex>
  );
}
