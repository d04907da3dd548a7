'use client';
import { Group, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import type { LonLat } from '@/lib/model/fence';
import { zoneCenter } from '../map/zone-features';
import { CopyField } from '../ui/copy-field';
import { QrCode } from '../ui/qr-code';
import { Arrivals } from './arrivals';
import { Snippet, Steps } from './parts';
import { TRACKERS, type Tracker, recipeFor } from './recipes';

export const USUAL_ID = 'my-phone';
const GREENWICH: LonLat = [-0.0015, 51.4779];

interface Props {
  tracker: Tracker;
  url: string;
  publicKey: string;
  typedId: string;
  onTypeId: (id: string) => void;
}

export function TrackerGuide({ tracker, url, publicKey, typedId, onTypeId }: Props): ReactNode {
  const deviceId = typedId.trim() || USUAL_ID;
  const [search] = useDebouncedValue(deviceId, 300);
  const zone = useApiQuery('GET /zones', { query: { limit: 1 } }).data?.items[0];
  const center = zone && zoneCenter(zone);
  const recipe = recipeFor(tracker, { url, publicKey, deviceId, sample: center ?? GREENWICH });
  return (
    <Stack>
      <Text size="sm" c="dimmed">
        {recipe.about} A tracker app reports in the background, but shows no messages.
      </Text>
      <Group align="flex-start" gap="xl">
        <Stack flex="1 1 15rem">
          {' '}
          <TextInput
            label="Device id"
            description="Give each phone its own."
            placeholder={USUAL_ID}
            maw={260}
            maxLength={60}
            value={typedId}
            onChange={(event) => onTypeId(event.currentTarget.value)}
          />
          <Steps>{[`Install ${TRACKERS[tracker]} on the phone.`, ...recipe.steps]}</Steps>
        </Stack>
        <QrCode text={recipe.scan} label={`QR code for ${TRACKERS[tracker]}`} size={240} />
      </Group>
      <CopyField label="Address" value={recipe.url} />
      <Arrivals search={search} showsDrops />
      <Snippet
        label={`To try it from a terminal${center ? `, with a point at ${zone.name}` : ''}`}
        code={recipe.curl}
      />
    </Stack>
  );
}
