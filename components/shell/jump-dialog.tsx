'use client';
import '@mantine/spotlight/styles.layer.css';
import { useDebouncedValue } from '@mantine/hooks';
import { Spotlight, spotlight } from '@mantine/spotlight';
import { IconApps, IconBuilding, IconSearch, IconUser } from '@tabler/icons-react';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect, useState } from 'react';
import { useAppHref, useApps, useSession } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';
import { personMay } from '@/lib/model/permissions';
import { SECTIONS } from '../settings/sections';
import { confirmLeave } from '../ui/unsaved-guard';
import { pageAt, pagesFor } from './pages';

const MORE_PAGES = [
  { path: '/venues', label: 'Venues', Icon: IconBuilding },
  { path: '/account', label: 'Account', Icon: IconUser },
];

interface Place {
  label: string;
  url: string;
  Icon?: typeof IconApps;
}

function usePlaces(text: string): { groups: Record<string, Place[]>; searching: boolean } {
  const href = useAppHref();
  const { user } = useSession();
  const settings = SECTIONS.filter(
    ({ path, permission }) => path !== '/settings' && personMay(user, permission),
  );
  const [q] = useDebouncedValue(text, 150);
  const search = [{ query: { q, limit: 5 } }, { enabled: q !== '' }] as const;
  const zones = useApiQuery('GET /zones', ...search);
  const campaigns = useApiQuery('GET /campaigns', ...search);
  const devices = useApiQuery('GET /devices', ...search);
  const segments = useApiQuery('GET /segments', ...search);

  const matching = (places: Place[]): Place[] =>
    places.filter(({ label }) => label.toLowerCase().includes(text.toLowerCase()));
  const found = (kind: string, items: { id: string; name: string }[] = []): Place[] =>
    items.map(({ id, name }) => ({
      label: name,
      url: href(`/${kind}s`, { [kind]: id }),
      Icon: pageAt(`/${kind}s`)?.Icon,
    }));

  return {
    searching: q !== text || [zones, campaigns, segments, devices].some((query) => query.isFetching),
    groups: {
      Pages: matching([...pagesFor(user), ...MORE_PAGES].map((page) => ({ ...page, url: href(page.path) }))),
      Settings: matching(
        settings.map(({ path, label }) => ({ label, url: href(path), Icon: pageAt('/settings')?.Icon })),
      ),
      Zones: found('zone', zones.data?.items),
      Campaigns: found('campaign', campaigns.data?.items),
      Segments: found('segment', segments.data?.items),
      Devices: found(
        'device',
        devices.data?.items.map(({ deviceId, alias }) => ({ id: deviceId, name: alias ?? deviceId })),
      ),
      Apps: matching(
        useApps().map(({ id, name }) => ({ label: name, url: `/overview?app=${id}`, Icon: IconApps })),
      ),
    },
  };
}

export function JumpDialog({ onClose, onJump }: { onClose: () => void; onJump: () => void }): ReactNode {
  const router = useRouter();
  const [text, setText] = useState('');
  const { groups, searching } = usePlaces(text.trim());
  const filled = Object.entries(groups).filter(([, places]) => places.length > 0);
  useEffect(() => {
    spotlight.open();
    return spotlight.close;
  }, []);
  // Results arrive after the keystroke, and Enter should always take the first.
  const first = filled[0]?.[1][0]?.url;

  function go(url: string): void {
    onClose();
    onJump();
    confirmLeave(() => router.push(url));
  }

  return (
    <Spotlight.Root
      query={text}
      onQueryChange={setText}
      onSpotlightClose={onClose}
      shortcut={null}
      scrollable
      overlayProps={{ backgroundOpacity: 0.4, blur: 0 }}
      maxHeight={440}
      aria-label="Jump to"
    >
      <Spotlight.Search
        aria-label="Jump to"
        placeholder="Find a page, zone, campaign, segment or device"
        size="md"
        leftSection={<IconSearch size={17} />}
        onKeyDown={(event) => {
          const chosen = document.querySelector('.mantine-Spotlight-action[data-selected]');
          if (event.key === 'Enter' && !chosen && first) go(first);
        }}
      />
      <Spotlight.ActionsList>
        {filled.map(([group, places]) => (
          <Spotlight.ActionsGroup key={group} label={group}>
            {places.map(({ label, url, Icon }) => (
              <Spotlight.Action
                key={url}
                label={label}
                leftSection={Icon && <Icon size={16} />}
                onClick={() => go(url)}
              />
            ))}
          </Spotlight.ActionsGroup>
        ))}
        {filled.length === 0 && (
          <Spotlight.Empty>{searching ? 'Searching…' : 'Nothing matches'}</Spotlight.Empty>
        )}
      </Spotlight.ActionsList>
    </Spotlight.Root>
  );
}
