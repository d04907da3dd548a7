'use client';
import { parseAsString, useQueryStates } from 'nuqs';
import { type ReactNode, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import { useZones } from '@/lib/client/zones';
import { CannotCreatePage, MissingPage, Waiting } from '../ui/item-page';
import { Page } from '../ui/page';
import { CampaignList } from './campaign-list';
import { TemplatePicker, templateFields } from './templates';

/** `campaign` is an id or "new". A new one starts from a `template`. */
const OPEN = { campaign: parseAsString, template: parseAsString };

function useBuilder(): typeof import('./campaign-builder') | undefined {
  return useModule('campaign builder', () => import('./campaign-builder'));
}

function OpenCampaign(props: {
  id: string;
  template: string | null;
  onOpen: (id: string | null) => void;
}): ReactNode {
  const { id, template, onOpen } = props;
  const campaigns = useAllPages('GET /campaigns');
  const zones = useZones();
  const CampaignBuilder = useBuilder()?.CampaignBuilder;
  const [saves, setSaves] = useState(0);
  // The form takes its values once, so it must not start from a copy cached before someone else's edit.
  if (!campaigns.isFetchedAfterMount || !campaigns.data || !zones.data || !CampaignBuilder) {
    return <Waiting query={campaigns.error ? campaigns : zones} />;
  }
  const saved = campaigns.data.find((campaign) => campaign.id === id);
  const start = id === 'new' ? templateFields(template) : saved;
  if (!start) return <MissingPage kind="campaign" onBack={() => onOpen(null)} />;
  return (
    <CampaignBuilder
      key={saves}
      saved={saved}
      fields={start}
      onOpen={onOpen}
      onSaved={() => setSaves(saves + 1)}
    />
  );
}

export function CampaignsPage(): ReactNode {
  const [{ campaign: id, template }, setOpen] = useQueryStates(OPEN, { history: 'push' });
  const canEdit = useCan('campaigns:write');
  useBuilder();
  const open = (next: string | null): void => {
    if (next !== id) void setOpen({ campaign: next, template: null });
  };
  if (!id) return <CampaignList onOpen={open} />;
  if (id === 'new' && !canEdit) return <CannotCreatePage kind="campaign" onBack={() => open(null)} />;
  if (id !== 'new' || templateFields(template))
    return <OpenCampaign key={id} id={id} template={template} onOpen={open} />;
  return (
    <Page
      title="New campaign"
      description="Choose a starting point. You can change everything about it."
      onBack={() => open(null)}
    >
      <TemplatePicker />
    </Page>
  );
}
