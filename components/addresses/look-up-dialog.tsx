'use client';
import { Alert, Button, Group, Modal, Progress, Stack, Text } from '@mantine/core';
import { type ReactNode, useEffect, useMemo } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { formatCount, formatDuration } from '@/lib/client/format';
import type { ImportAddresses } from '@/lib/model/address';
import { pointsBounds } from '../map/bounds';
import { MatchReview } from './match-review';
import { useLookUp } from './use-look-up';

interface Props {
  /** Keep it the same array, or the look-up starts afresh. */
  rows: ImportAddresses['pending'];
  onClose: () => void;
}

/** Looks up a list's addresses, and then has a person settle the doubtful ones. */
export function LookUpDialog({ rows, onClose }: Props): ReactNode {
  const names = useMemo(() => new Map(rows.map(({ address, name }) => [address, name])), [rows]);
  const addresses = useMemo(() => [...names.keys()], [names]);
  const { matches, pauseSeconds, error, retry } = useLookUp(addresses);
  const doubtful = matches.filter(({ doubt }) => doubt);
  const isDone = matches.length === addresses.length;
  const isSettled = isDone && doubtful.length === 0;
  useEffect(() => {
    if (isSettled) onClose();
  }, [isSettled, onClose]);
  const isReview = isDone && !isSettled;
  return (
    <Modal
      opened
      title={isReview ? 'Check the doubtful addresses' : 'Looking up addresses'}
      size={isReview ? 1080 : 480}
      closeOnClickOutside={false}
      onClose={onClose}
    >
      {isReview ? (
        <MatchReview
          matches={doubtful}
          names={names}
          sureCount={matches.length - doubtful.length}
          bounds={pointsBounds(matches.flatMap(({ position }) => (position ? [position] : [])))}
          onDone={onClose}
        />
      ) : (
        <Stack gap="sm">
          <Progress
            value={(100 * matches.length) / addresses.length}
            animated={!error}
            aria-label="Addresses looked up"
          />
          <Text size="sm" role="status">
            {formatCount(matches.length)} of {formatCount(addresses.length)} looked up
            {doubtful.length > 0 && `, ${formatCount(doubtful.length)} to check`}.
            {pauseSeconds > 0 &&
              ` The address service is busy, so this waits ${formatDuration(pauseSeconds)}.`}
          </Text>
          {error != null && <Alert color="red">{errorMessage(error)}</Alert>}
          <Group gap="xs">
            <Text size="xs" c="dimmed" flex={1}>
              If you stop, you can carry on later from the same place.
            </Text>
            <Button variant="default" onClick={onClose}>
              Stop
            </Button>
            {error != null && <Button onClick={retry}>Try again</Button>}
          </Group>
        </Stack>
      )}
    </Modal>
  );
}
