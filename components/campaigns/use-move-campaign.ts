import { useApiMutation } from '@/lib/client/queries';
import type { Campaign } from '@/lib/model/campaign';
import { notifyDone, notifyError } from '../ui/notify';

const STATUS_WORDS = { draft: 'a draft', active: 'published', paused: 'paused', archived: 'archived' };

export function announceMove({ name, status }: Campaign): void {
  notifyDone(`${name} is ${STATUS_WORDS[status]}`);
}

/** Changes a campaign's status and nothing else. It names no version, so that no one's edit can keep it from pausing. */
export function useMoveCampaign(onMoved: (campaign: Campaign) => void): {
  isPending: boolean;
  to: (id: string, status: Campaign['status']) => void;
} {
  const { isPending, mutate } = useApiMutation('PATCH /campaigns/{id}', {
    onError: notifyError,
    onSuccess(campaign) {
      announceMove(campaign);
      onMoved(campaign);
    },
  });
  return { isPending, to: (id, status) => mutate({ params: { id }, body: { status } }) };
}
