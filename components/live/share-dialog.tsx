'use client';
import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatDate, plural } from '@/lib/client/format';
import { useAllPages, useApiMutation } from '@/lib/client/queries';
import type { ShareLink } from '@/lib/model/share-link';
import { useFloor } from '../map/floor';
import { confirmAction } from '../ui/confirm';
import { CopyField } from '../ui/copy-field';
import { QueryStates } from '../ui/list-states';
import { embedCode } from './share-embed';
import { type MadeLink, ShareForm } from './share-form';

function Addresses({ link }: { link: MadeLink }): ReactNode {
  const [floor] = useFloor();
  // A link to chosen zones may have none on the floor that is showing.
  const onFloor =
    floor && !link.zoneIds && link.shows === 'counts' ? `&floor=${floor.venueId}:${floor.level}` : '';
  return (
    <>
      <CopyField
        label={`Link for ${link.name}`}
        description="Copy it now. It is not shown again."
        value={link.url + onFloor}
      />
      <CopyField
        label="Code for your own site"
        description="Shows the zones as a short list, with no map. Anyone can read the link in it."
        value={embedCode(link.url, link.zoneIds?.length)}
      />
    </>
  );
}

function LinkRow({ link }: { link: ShareLink }): ReactNode {
  const { id, name, zoneIds, shows, createdAt } = link;
  const { timeZone } = useApp();
  const revoke = useApiMutation('DELETE /share-links/{id}');
  const zones = useAllPages('GET /live/zones').data;
  const names = zones?.flatMap((zone) => (zoneIds?.includes(zone.id) ? zone.name : [])).join(', ');
  return (
    <Group gap="xs" wrap="nowrap" pt="sm" style={{ borderTop: 'var(--hairline)' }}>
      <Stack gap={0} flex={1} miw={0}>
        <Text size="sm" fw={500} truncate>
          {name}
        </Text>
        <Text size="xs" c="dimmed" truncate title={names}>
          {shows === 'words' ? 'Words' : 'Counts'} ·{' '}
          {zoneIds ? names || plural(zoneIds.length, 'zone') : 'every zone'}
        </Text>
      </Stack>
      <Text size="xs" c="dimmed">
        {formatDate(createdAt, timeZone)}
      </Text>
      <Button
        size="compact-sm"
        variant="subtle"
        color="red"
        aria-label={`Revoke ${name}`}
        onClick={() =>
          confirmAction({
            title: `Revoke the link for ${name}?`,
            message: 'Every screen and site that is showing it goes blank.',
            confirmLabel: 'Revoke',
            color: 'red',
            onConfirm: () => revoke.mutateAsync({ params: { id } }),
          })
        }
      >
        Revoke
      </Button>
    </Group>
  );
}

export function ShareDialog({ onClose }: { onClose: () => void }): ReactNode {
  const links = useAllPages('GET /share-links');
  const [made, setMade] = useState<MadeLink>();
  return (
    <Modal opened onClose={onClose} title="Share the live counts" size="md">
      <Stack>
        <Text size="sm" c="dimmed">
          Anyone with a link sees what you choose here, without signing in. They never see a device.
        </Text>
        <ShareForm onMade={setMade} />
        {made && links.data?.some(({ id }) => id === made.id) && <Addresses link={made} />}
        <QueryStates query={links}>
          {(all) => all.map((link) => <LinkRow key={link.id} link={link} />)}
        </QueryStates>
      </Stack>
    </Modal>
  );
}
