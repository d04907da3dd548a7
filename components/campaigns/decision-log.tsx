'use client';
import { Box, Group, Select, Text, ThemeIcon } from '@mantine/core';
import { IconCheck, IconListCheck, IconX } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { formatTime } from '@/lib/client/format';
import { LOCALE } from '@/lib/client/locale';
import { useInfiniteList } from '@/lib/client/queries';
import type { TriggerType } from '@/lib/model/event';
import type { Outcome } from '@/lib/model/vocabulary';
import { ItemLink } from '../ui/item-link';
import { Empty, LoadMore, NoMatches, QueryStates } from '../ui/list-states';
import { optionsOf } from '../ui/options';
import { Terms } from '../ui/terms';
import { OUTCOME_LABELS } from './outcome-labels';

export const HAPPENED: Record<TriggerType, string> = {
  enter: 'Entered',
  exit: 'Left',
  dwell: 'Waited long enough at',
  cross: 'Crossed',
  join: 'Joined a segment',
};

interface VerdictProps {
  isSent: boolean;
  title: ReactNode;
  sentence: string;
  note?: ReactNode;
}

/** One campaign's answer, as a list item. */
export function Verdict({ isSent, title, sentence, note }: VerdictProps): ReactNode {
  return (
    <Group component="li" gap="sm" py={8} align="flex-start" wrap="nowrap">
      <ThemeIcon size={20} radius="xl" variant="light" color={isSent ? 'green' : 'gray'} flex="none">
        {isSent ? <IconCheck size={13} /> : <IconX size={13} />}
      </ThemeIcon>
      <Box miw={0} fz="sm" style={{ overflowWrap: 'anywhere' }}>
        <Text size="sm" fw={600}>
          {title}
        </Text>
        <Terms>{sentence}</Terms>
        <Text size="xs" c="dimmed">
          {note}
        </Text>
      </Box>
    </Group>
  );
}

/** The decisions about one device, or those of one campaign. */
export function DecisionLog({ deviceId, campaignId }: { deviceId?: string; campaignId?: string }): ReactNode {
  const [outcome, setOutcome] = useState<Outcome | null>(null);
  const query = { deviceId, campaignId, outcome, limit: 50, locale: LOCALE };
  const list = useInfiniteList('GET /decisions', { query }, { refetchInterval: deviceId ? 10_000 : false });
  const empty = outcome ? (
    <NoMatches onClear={() => setOutcome(null)} />
  ) : (
    <Empty
      icon={<IconListCheck />}
      title="No decisions yet"
      description="Each trigger of a published or paused campaign leaves one, whether or not it fires."
    />
  );
  return (
    <>
      <Select
        aria-label="Outcome"
        placeholder="Every outcome"
        w={240}
        mb="xs"
        clearable
        clearButtonProps={{ 'aria-label': 'Every outcome' }}
        data={optionsOf(OUTCOME_LABELS)}
        value={outcome}
        onChange={(value) => setOutcome(value as Outcome | null)}
      />
      <QueryStates query={list} empty={empty}>
        {(decisions) => (
          <Box component="ul" aria-label="Decisions" m={0} p={0}>
            {decisions.map((each) => (
              <Verdict
                key={each.id}
                isSent={each.outcome === 'fired'}
                title={
                  campaignId ? (
                    <ItemLink kind="device" id={each.deviceId}>
                      {each.deviceId}
                    </ItemLink>
                  ) : (
                    <ItemLink kind="campaign" id={each.campaignId}>
                      {each.campaignName}
                    </ItemLink>
                  )
                }
                sentence={each.sentence}
                note={`${`${HAPPENED[each.trigger]} ${each.zoneName}`.trim()} · ${formatTime(each.timestamp, each.timeZone)}`}
              />
            ))}
          </Box>
        )}
      </QueryStates>
      <LoadMore list={list} />
    </>
  );
}
