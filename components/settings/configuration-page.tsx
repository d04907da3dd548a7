'use client';
import { Button, FileButton, Group, Select, Text } from '@mantine/core';
import { IconFileUpload } from '@tabler/icons-react';
import { type ReactNode, useRef, useState } from 'react';
import { api } from '@/lib/client/api';
import { useApp, useApps } from '@/lib/client/app-context';
import { useApiUrl } from '@/lib/client/queries';
import { DownloadLink } from '../ui/download-link';
import { namedOptions } from '../ui/options';
import { Page } from '../ui/page';
import { SettingGroup } from '../ui/setting-group';
import { SECTION_WIDTH } from './sections';
import { type Transfer, TransferDialog } from './transfer-dialog';

/** A sandbox is promoted to another app, and a production app is promoted to from one. */
function Promotion({ onPreview }: { onPreview: (transfer: Transfer) => void }): ReactNode {
  const app = useApp();
  const others = useApps().filter(({ id }) => id !== app.id);
  const [otherId, setOtherId] = useState<string | null>(null);
  const other = others.find(({ id }) => id === otherId);
  const isSandbox = app.environment === 'sandbox';
  if (others.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        This needs a second app. Add one from the app menu at the top left.
      </Text>
    );
  }
  function preview(): void {
    if (!other) return;
    const [from, to] = isSandbox ? [app, other] : [other, app];
    onPreview({
      title: `Promote ${from.name} to ${to.name}`,
      verb: 'Promote',
      target: to.name,
      send: (query) =>
        api('POST /configuration/promote', { appId: to.id, query, body: { fromAppId: from.id } }),
    });
  }
  return (
    <Group align="flex-end" gap="xs">
      <Select
        flex="1 1 200px"
        label={isSandbox ? 'Promote this sandbox to' : 'Promote to this app from'}
        placeholder="Choose an app"
        data={namedOptions(others)}
        value={otherId}
        onChange={setOtherId}
      />
      <Button variant="default" disabled={!other} onClick={preview}>
        Preview changes
      </Button>
    </Group>
  );
}

export function ConfigurationPage(): ReactNode {
  const app = useApp();
  const exportUrl = useApiUrl()('GET /configuration');
  const [transfer, setTransfer] = useState<Transfer | null>(null);
  const forgetFile = useRef<() => void>(null);
  function previewFile(body: File | null): void {
    if (!body) return;
    setTransfer({
      title: `Import ${body.name}`,
      verb: 'Import',
      target: app.name,
      send: (query) => api('POST /configuration/import', { appId: app.id, query, body }),
    });
    forgetFile.current?.();
  }
  return (
    <Page
      title="Export and import"
      description="A configuration is an app’s zones, beacons, venues, campaigns, segments, alert rules and timing. Devices, history, keys, webhooks and retention stay where they are."
      width={SECTION_WIDTH}
    >
      <SettingGroup title="Export" description="One JSON file, with floor plans inside.">
        <Group>
          <DownloadLink href={exportUrl}>Download configuration</DownloadLink>
        </Group>
      </SettingGroup>
      <SettingGroup
        title="Import"
        description="From any app, on this server or another. You see what would change first."
      >
        <Group>
          <FileButton onChange={previewFile} resetRef={forgetFile} accept=".json,application/json">
            {(button) => (
              <Button {...button} variant="default" leftSection={<IconFileUpload size={15} />}>
                Choose a file
              </Button>
            )}
          </FileButton>
        </Group>
      </SettingGroup>
      <SettingGroup title="Promote" description="Copy what you tried in a sandbox to production.">
        <Promotion onPreview={setTransfer} />
      </SettingGroup>
      {transfer && <TransferDialog {...transfer} onClose={() => setTransfer(null)} />}
    </Page>
  );
}
