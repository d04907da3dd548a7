'use client';
import { Alert, Button, Stack } from '@mantine/core';
import { IconPlus, IconWebhook } from '@tabler/icons-react';
import { useQueryState } from 'nuqs';
import { type ReactNode, useState } from 'react';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import type { Webhook, WebhookHealth } from '@/lib/model/webhook';
import { SECTION_WIDTH } from '../settings/sections';
import { CopyField } from '../ui/copy-field';
import { Empty, NoMatches, QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { SearchInput } from '../ui/search-input';
import { MessageLog } from './message-log';
import { WebhookActions } from './webhook-actions';
import { HealthBadge, WebhookRow, describeWebhook } from './webhook-row';

const CALLBACKS = {
  id: 'callbacks',
  name: 'Alert callbacks',
  detail: 'What alert rules post to their callback addresses',
};

export function WebhooksPage(): ReactNode {
  const webhooks = useAllPages('GET /webhooks', {}, { refetchInterval: 10_000 });
  const health = useAllPages('GET /webhooks/health', {}, { refetchInterval: 5_000 }).data;
  const healthOf = (id: string | null): WebhookHealth | undefined =>
    health?.find(({ webhookId }) => webhookId === id);
  const [selectedId, select] = useQueryState('webhook', { history: 'push' });
  const webhook = webhooks.data?.find(({ id }) => id === selectedId);
  const [editing, setEditing] = useState<Webhook | 'new' | null>(null);
  const [fresh, setFresh] = useState<{ id: string; secret: string } | null>(null);
  const WebhookForm = useModule('webhook-form', () => import('./webhook-form'))?.WebhookForm;
  const [search, setSearch] = useState('');
  const back = (): void => {
    setFresh(null);
    void select(null);
  };

  function view(): ReactNode {
    if (selectedId === CALLBACKS.id) {
      return (
        <Page title={CALLBACKS.name} description={CALLBACKS.detail} width={SECTION_WIDTH} onBack={back}>
          <MessageLog health={healthOf(null)} />
        </Page>
      );
    }
    if (webhook) {
      const badge = <HealthBadge webhook={webhook} health={healthOf(webhook.id)} />;
      const actions = (
        <WebhookActions
          webhook={webhook}
          onEdit={() => setEditing(webhook)}
          onSecret={setFresh}
          onDeleted={back}
        />
      );
      return (
        <Page
          title={webhook.name}
          description={describeWebhook(webhook)}
          badge={badge}
          actions={actions}
          width={SECTION_WIDTH}
          onBack={back}
        >
          {fresh?.id === webhook.id && (
            <CopyField
              mb="lg"
              label="Signing secret"
              description="Your receiver checks signatures with this. Copy it now: it is not shown again."
              value={fresh.secret}
            />
          )}
          {!webhook.enabled && (
            <Alert color="yellow" mb="md">
              {webhook.disabledReason} While this webhook is off, new events are not kept for it.
            </Alert>
          )}
          <MessageLog key={webhook.id} webhookId={webhook.id} health={healthOf(webhook.id)} />
        </Page>
      );
    }
    const add = (
      <Button leftSection={<IconPlus size={15} />} onClick={() => setEditing('new')}>
        Add a webhook
      </Button>
    );
    const empty = (
      <Empty
        icon={<IconWebhook />}
        title="No webhooks yet"
        description="Send events to your own server, to Slack, or to an analytics or messaging service."
      >
        {add}
      </Empty>
    );
    return (
      <Page
        title="Webhooks"
        description="Events are stored first and retried for three days, so a receiver that is down misses nothing."
        actions={Boolean(webhooks.data?.length) && add}
        width={SECTION_WIDTH}
      >
        <Stack gap="xs">
          <QueryStates query={webhooks} empty={empty}>
            {(all) => {
              const found = all.filter((one) =>
                `${one.name} ${describeWebhook(one)}`.toLowerCase().includes(search.toLowerCase()),
              );
              return (
                <>
                  <SearchInput label="Search webhooks" value={search} onChange={setSearch} />
                  {found.map((one) => (
                    <WebhookRow
                      key={one.id}
                      name={one.name}
                      detail={describeWebhook(one)}
                      badge={<HealthBadge webhook={one} health={healthOf(one.id)} />}
                      onClick={() => select(one.id)}
                    />
                  ))}
                  {found.length === 0 && <NoMatches onClear={() => setSearch('')} />}
                </>
              );
            }}
          </QueryStates>
          {healthOf(null) && (
            <WebhookRow
              name={CALLBACKS.name}
              detail={CALLBACKS.detail}
              badge={<HealthBadge health={healthOf(null)} />}
              onClick={() => select(CALLBACKS.id)}
            />
          )}
        </Stack>
      </Page>
    );
  }

  return (
    <>
      {view()}
      {editing && WebhookForm && (
        <WebhookForm
          webhook={editing === 'new' ? undefined : editing}
          onClose={() => setEditing(null)}
          onCreated={(created) => {
            setFresh(created);
            void select(created.id);
          }}
        />
      )}
    </>
  );
}
