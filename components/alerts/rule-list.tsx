'use client';
import { ActionIcon, Badge, Box, Card, Group, Stack, Text, UnstyledButton } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { IconPencil, IconTrash } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { formatCount, plural } from '@/lib/client/format';
import { useApiQuery } from '@/lib/client/queries';
import type { RuleMatch } from '@/lib/model/alert';
import type { AlertRule } from '@/lib/model/alert-rules';
import { ruleSentence } from './rule-sentence';
import type { Surroundings } from './warnings/warning';

function matchInWords({ zoneCount, deviceCount, zones }: RuleMatch): string {
  if (zoneCount === 0) return 'No zone matches right now';
  const more = zoneCount > zones.length ? ` and ${formatCount(zoneCount - zones.length)} more` : '';
  const who = deviceCount > 0 ? `${plural(deviceCount, 'device')} in ` : '';
  return `Matches now: ${who}${zones.map(({ name }) => name).join(', ')}${more}`;
}

interface Props {
  rules: AlertRule[];
  zones: Surroundings['zones'];
  onPick: (index: number) => void;
  /** Left out for a person who may not edit. */
  actions?: { edit: (index: number) => void; remove: (index: number) => void };
}

/** Each rule as a sentence, with where it holds at this moment. */
export function RuleList({ rules, zones, onPick, actions }: Props): ReactNode {
  const zoneNames = new Map(zones?.map(({ id, name }) => [id, name]));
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
        const name = rule.name ?? `Rule ${index + 1}`;
        return (
          <Card key={index} component="li" p="sm" display="block">
            <Group gap={6} mb={2} wrap="nowrap">
              <UnstyledButton
                fz="sm"
                fw={600}
                mr="auto"
                style={{ overflowWrap: 'anywhere' }}
                title="Show in the editor"
                onClick={() => onPick(index)}
              >
                {name}
              </UnstyledButton>
              {rule.disabled && (
                <Badge color="gray" flex="none">
                  Disabled
                </Badge>
              )}
              {actions && (
                <>
                  <ActionIcon
                    variant="subtle"
                    color="gray"
                    aria-label={`Edit ${name}`}
                    onClick={() => actions.edit(index)}
                  >
                    <IconPencil size={16} />
                  </ActionIcon>
                  <ActionIcon
                    variant="subtle"
                    color="gray"
                    aria-label={`Remove ${name}`}
                    onClick={() => actions.remove(index)}
                  >
                    <IconTrash size={16} />
                  </ActionIcon>
                </>
              )}
            </Group>
            <Box fz="sm" style={{ overflowWrap: 'anywhere' }}>
              {ruleSentence(rule, zoneNames)}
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
