'use client';
import { Group, Stack, Text, UnstyledButton } from '@mantine/core';
import type { ReactNode } from 'react';
import type { JsonProblem } from '../ui/json-editor/problems';
import { STYLES } from './styles';

const MOST_LISTED = 20;

export function ProblemList({
  problems,
  onPick,
}: {
  problems: JsonProblem[];
  onPick: (offset: number) => void;
}): ReactNode {
  if (problems.length === 0) return null;
  return (
    <Stack gap={6} role="group" aria-label="Problems">
      {problems.slice(0, MOST_LISTED).map(({ severity, message, line, offset }, index) => {
        const { color, Icon } = STYLES[severity];
        return (
          <UnstyledButton
            key={index}
            p="xs"
            bdrs="md"
            bg={`var(--mantine-color-${color}-light)`}
            onClick={() => onPick(offset)}
          >
            <Group component="span" gap={8} wrap="nowrap" align="flex-start">
              <Icon
                size={16}
                color={`var(--mantine-color-${color}-text)`}
                role="img"
                aria-label={severity}
                style={{ marginTop: 1 }}
              />
              <Text span size="sm" style={{ overflowWrap: 'anywhere' }}>
                <b>Line {line}:</b> {message}
              </Text>
            </Group>
          </UnstyledButton>
        );
      })}
    </Stack>
  );
}
