'use client';
import { Anchor, Box, Button, Group, Stack, Text } from '@mantine/core';
import { type ReactNode, useEffect, useState } from 'react';
import type { ReplyOf } from '@/lib/client/api';
import { useApiMutation, useApiQuery } from '@/lib/client/queries';
import { PAIRING_MINUTES } from '@/lib/model/limits';
import { MINUTE_MS } from '@/lib/model/time';
import { QueryStates } from '../ui/list-states';
import { QrCode } from '../ui/qr-code';
import { Arrivals, POLL_MS } from './arrivals';
import { Steps } from './parts';

interface CodeProps {
  url: string;
  pairing: ReplyOf<'POST /pairings'>;
  onRenew: () => void;
}

function PairingCode({ url, pairing: { id, code, ticket }, onRenew }: CodeProps): ReactNode {
  const [hasExpired, setExpired] = useState(false);
  const [deviceId, setDeviceId] = useState<string | null>(null);
  const isOpen = !deviceId && !hasExpired;
  const { data } = useApiQuery(
    'GET /pairings/{id}',
    { params: { id } },
    { enabled: isOpen, refetchInterval: POLL_MS },
  );
  if (data?.deviceId && !deviceId) setDeviceId(data.deviceId);
  // By a timer rather than by `expiresAt`, since this computer's clock may be wrong.
  useEffect(() => {
    const timer = setTimeout(() => setExpired(true), PAIRING_MINUTES * MINUTE_MS - POLL_MS);
    return () => clearTimeout(timer);
  }, []);
  return (
    <>
      <Group align="flex-start" gap="xl">
        <Box flex="1 1 15rem">
          <Steps>
            <>Scan the QR code with the phone’s camera, or open {url}/phone and type the six digits.</>
            <>Tap “Share my location”, and allow it.</>
            <>Keep the page open and walk into a zone that has an active campaign.</>
          </Steps>
        </Box>
        {isOpen ? (
          <Stack gap={2} align="center" w={208}>
            <QrCode text={`${url}/phone#${ticket}`} label="QR code that pairs a phone" size={208} />
            <Text component="output" aria-label="Pairing code" fz={28} fw={600} lts={2}>
              {code.slice(0, 3)} {code.slice(3)}
            </Text>
            <Text size="xs" c="dimmed">
              Pairs one phone within {PAIRING_MINUTES} minutes
            </Text>
            <Anchor size="sm" href={`/phone#${ticket}`} target="_blank" mt={4}>
              Or use this browser as the phone
            </Anchor>
          </Stack>
        ) : (
          <Stack gap="xs" align="center" w={208}>
            <Text size="sm" fw={600}>
              {deviceId ? 'The phone is paired.' : 'The code has expired.'}
            </Text>
            <Button variant="default" size="xs" onClick={onRenew}>
              {deviceId ? 'Pair another phone' : 'Get a new code'}
            </Button>
          </Stack>
        )}
      </Group>
      {deviceId && <Arrivals search={deviceId} />}
    </>
  );
}

export function PairingGuide({ url }: { url: string }): ReactNode {
  const { mutate, data, error } = useApiMutation('POST /pairings', { invalidates: [] });
  useEffect(() => mutate({}), [mutate]);
  const renew = (): void => mutate({});
  return (
    <Stack>
      <Text size="sm" c="dimmed">
        A web page that turns any phone into a device of this app. It needs no install, and shows your
        messages as they fire.
      </Text>
      <QueryStates query={{ data, error, refetch: renew }}>
        {(pairing) => <PairingCode key={pairing.id} url={url} pairing={pairing} onRenew={renew} />}
      </QueryStates>
    </Stack>
  );
}
