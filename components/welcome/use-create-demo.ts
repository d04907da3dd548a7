import { type UseMutationResult, useMutation, useQueryClient } from '@tanstack/react-query';
import { useRouter } from 'next/navigation';
import { api } from '@/lib/client/api';
import { notifyError } from '../ui/notify';

/** Creates the demo app and opens its Live page. */
export function useCreateDemo(): UseMutationResult<void, unknown, void> {
  const [queries, router] = [useQueryClient(), useRouter()];
  return useMutation({
    async mutationFn() {
      const { id, venueId } = await api('POST /demos', {
        body: { timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone },
      });
      await queries.invalidateQueries({ queryKey: ['/apps'] });
      router.push(`/live?app=${id}&floor=${venueId}:0`);
    },
    onError: notifyError,
  });
}
