'use client';
import { Menu } from '@mantine/core';
import Link from 'next/link';
import { type ReactNode, useState } from 'react';
import { useAppHref } from '@/lib/client/app-context';
import { useApiMutation } from '@/lib/client/queries';
import type { Campaign } from '@/lib/model/campaign';
import { confirmDelete } from '../ui/confirm';
import { MoreMenu } from '../ui/more-menu';
import { notifyError } from '../ui/notify';
import { confirmLeave } from '../ui/unsaved-guard';
import { PublishSaved } from './publish-saved';
import { announceMove, useMoveCampaign } from './use-move-campaign';
import { UsesList } from './uses-list';

type Status = Campaign['status'];

const MOVES: Record<Status, Partial<Record<Status, string>>> = {
  draft: { active: 'Publish', archived: 'Archive' },
  active: { paused: 'Pause', archived: 'Archive' },
  paused: { active: 'Resume', archived: 'Archive' },
  archived: { draft: 'Restore as a draft' },
};

interface Props {
  campaign: Pick<Campaign, 'id' | 'name' | 'kind' | 'status'>;
  /** Opens a campaign, or with null the list. */
  onOpen: (id: string | null) => void;
  /** Given by the builder, whose own button publishes what is typed rather than what is stored. */
  onMoved?: (campaign: Campaign) => void;
}

export function CampaignMenu({ campaign: { id, name, kind, status }, onOpen, onMoved }: Props): ReactNode {
  const params = { id };
  const href = useAppHref();
  const [isReviewing, setReviewing] = useState(false);
  const move = useMoveCampaign((moved) => onMoved?.(moved));
  const moves = Object.entries(MOVES[status]).filter(([to]) => !onMoved || to !== 'active');
  const duplicate = useApiMutation('POST /campaigns/{id}/duplicate', {
    onError: notifyError,
    onSuccess: (copy) => onOpen(copy.id),
  });
  const remove = useApiMutation('DELETE /campaigns/{id}', { onSuccess: () => onOpen(null) });

  function afterPublishing(saved: Campaign): void {
    announceMove(saved);
    setReviewing(false);
  }

  function askToDelete(): void {
    const message = (
      <>
        Its past decisions are kept. <UsesList kind="campaign" id={id} />
      </>
    );
    confirmDelete({ name, message, onConfirm: () => remove.mutateAsync({ params }) });
  }

  return (
    <>
      {isReviewing && (
        <PublishSaved id={id} onPublished={afterPublishing} onClose={() => setReviewing(false)} />
      )}
      <MoreMenu label={`More for ${name}`}>
        {kind !== 'page' && (
          <Menu.Item
            component={Link}
            prefetch={false}
            href={href('/insights', { tab: 'campaigns', campaign: id })}
          >
            View report
          </Menu.Item>
        )}
        {moves.map(([to, label]) => (
          <Menu.Item
            key={to}
            onClick={() => (to === 'active' ? setReviewing(true) : move.to(id, to as Status))}
          >
            {label}
          </Menu.Item>
        ))}
        <Menu.Item onClick={() => confirmLeave(() => duplicate.mutate({ params }))}>Duplicate</Menu.Item>
        <Menu.Item
          component={Link}
          prefetch={false}
          href={href('/settings/audit', { kind: 'campaign', item: id })}
        >
          History of changes
        </Menu.Item>
        <Menu.Divider />
        <Menu.Item color="red" onClick={askToDelete}>
          Delete
        </Menu.Item>
      </MoreMenu>
    </>
  );
}
