'use client';
import { Badge, Box, Card, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { formatCount, plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { RuleMatch } from '@/lib/model/alert';
import type { AlertRule } from '@/lib/model/alert-rules';
import { ruleSentence } from './rule-sentence';

function matchInWords({ zoneCount, deviceCount, zones }: RuleMatch): string {
  if (zoneCount === 0) return 'No zone matches right now';
  const more = zoneCount > zones.length ? ` and ${formatCount(zoneCount - zones.length)} more` : '';
  const who = deviceCount > 0 ? `${plural(deviceCount, 'device')} in ` : '';
  return `Matches now: ${who}${zones.map(({ name }) => name).join(', ')}${more}`;
}

/** Each rule as a sentence, with where it holds at this moment. */
export function RuleList({
  rules,
  onPick,
}: {
  rules: AlertRule[];
  onPick: (index: number) => void;
}): ReactNode {
  const conditions = JSON.stringify(rules.map((rule) => ({ conditions: rule.conditions })));
  const [asked] = useDebouncedValue(conditions, 400);
  const matches = useApiQuery(
    'POST /alert-rules/matches',
    { body: { rules: JSON.parse(asked) as AlertRule[] } },
    { enabled: asked !== '[]', refetchInterval: 5_000, gcTime: 0 },
  );
  return (
    <Stack gap="xs" component="ol" aria-label="Rules in words" m={0} p={0}>
      {rules.map((rule, index) => {
        const match = asked === conditions ? matches.data?.items[index] : undefined;
        return (
          <Card key={index} component="li" p="sm" display="block">
            <Group gap="xs" mb={2}>
              <UnstyledButton fz="sm" fw={600} title="Show in the editor" onClick={() => onPick(index)}>
                {rule.name ?? `Rule ${index + 1}`}
              </UnstyledButton>
              {rule.disabled && <Badge color="gray">Disabled</Badge>}
            </Group>
            <Box fz="sm" style={{ overflowWrap: 'anywhere' }}>
              {ruleSentence(rule)}
            </Box>
            <Text
              size="xs"
              mt={6}
              c={match?.zoneCount ? 'orange' : 'dimmed'}
              fw={match?.zoneCount ? 500 : undefined}
            >
              {match ? matchInWords(match) : (matches.error?.message ?? 'Checking…')}
            </Text>
          </Card>
        );
      })}
    </Stack>
  );
}
