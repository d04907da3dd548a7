'use client';
import { Alert, Button, Flex, Group, Paper, Stack, Text, TextInput } from '@mantine/core';
import { IconMapPin } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { formatCount, plural } from '@/lib/client/format';
import { parsePlace } from '@/lib/client/parse-place';
import { useApiMutation } from '@/lib/client/queries';
import type { Bounds } from '@/lib/geo/path';
import type { AddressMatch } from '@/lib/model/address';
import type { LonLat } from '@/lib/model/fence';
import { pointsBounds } from '../map/bounds';
import { DragMarker } from '../map/drag-marker';
import { MapView } from '../map/map-view';
import { Reveal } from '../map/reveal';

interface Props {
  matches: AddressMatch[];
  /** The store's, by its address. */
  names: ReadonlyMap<string, string>;
  sureCount: number;
  /** Of all that was found. */
  bounds: Bounds | null;
  onDone: () => void;
}

function Fact({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div>
      <Text size="xs" c="dimmed">
        {label}
      </Text>
      <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
        {children}
      </Text>
    </div>
  );
}

/** One address at a time: accept its pin, move it first, or skip the store. */
export function MatchReview({ matches, names, sureCount, bounds, onDone }: Props): ReactNode {
  const [index, setIndex] = useState(0);
  const [moved, setMoved] = useState<Record<number, LonLat>>({});
  const [typed, setTyped] = useState('');
  const save = useApiMutation('PUT /addresses', { invalidates: [], onSuccess: () => go(index + 1) });
  const { address, found, doubt, position: foundAt } = matches[index] as AddressMatch;
  const position = moved[index] ?? foundAt;
  const move = (to: LonLat): void => setMoved({ ...moved, [index]: to });

  function go(to: number): void {
    setTyped('');
    if (to < matches.length) setIndex(to);
    else onDone();
  }

  function type(text: string): void {
    setTyped(text);
    const place = parsePlace(text);
    if (place) move(place);
  }

  return (
    <Stack>
      <Flex gap="lg" direction={{ base: 'column', sm: 'row' }} h={{ sm: 'min(540px, 100dvh - 260px)' }}>
        <Stack gap="sm" w={{ sm: 300 }} style={{ overflowY: 'auto' }} aria-live="polite">
          <Text fw={600} style={{ overflowWrap: 'anywhere' }}>
            {names.get(address)}
          </Text>
          <Alert color="yellow" py={8} flex="none" role="note">
            {doubt}. {position ? 'Drag the pin if it is wrong.' : 'Click the map to place the store.'}
          </Alert>
          <Fact label="In the file">{address}</Fact>
          {found && <Fact label="Found">{found}</Fact>}
          <TextInput
            size="xs"
            label="Or paste its coordinates"
            placeholder="51.5007, -0.1246"
            value={typed}
            error={typed.length > 8 && !parsePlace(typed) && 'Enter a latitude and a longitude'}
            onChange={(event) => type(event.currentTarget.value)}
          />
          <Text size="xs" c="dimmed" mt="auto">
            Addresses © OpenStreetMap contributors
          </Text>
        </Stack>
        <Paper withBorder flex={{ sm: 1 }} h={{ base: 260, sm: 'auto' }} style={{ overflow: 'hidden' }}>
          <MapView
            embedded
            floors={false}
            bounds={position ? pointsBounds([position]) : bounds}
            onClick={({ lngLat }) => move(lngLat.wrap().toArray())}
          >
            {position && (
              <DragMarker at={position} label="The store’s position" onMove={move}>
                <IconMapPin size={16} />
              </DragMarker>
            )}
            <Reveal bounds={position && pointsBounds([position])} on={`${index} ${typed}`} maxZoom={16} />
          </MapView>
        </Paper>
      </Flex>
      {save.error && <Alert color="red">{errorMessage(save.error)}</Alert>}
      <Group gap="xs">
        <Text size="sm" fw={500} mr="auto" role="status">
          {formatCount(index + 1)} of {formatCount(matches.length)} to check
          {sureCount > 0 && ` · ${plural(sureCount, 'sure result')}`}
        </Text>
        <Button variant="subtle" onClick={onDone}>
          Skip the rest
        </Button>
        <Button variant="default" disabled={index === 0 || save.isPending} onClick={() => go(index - 1)}>
          Back
        </Button>
        <Button variant="default" disabled={save.isPending} onClick={() => go(index + 1)}>
          Skip
        </Button>
        <Button
          disabled={!position}
          loading={save.isPending}
          onClick={() => position && save.mutate({ body: { items: [{ address, position }] } })}
        >
          Accept
        </Button>
      </Group>
    </Stack>
  );
}
