import { type UseMutationResult, useMutation } from '@tanstack/react-query';
import { api } from '@/lib/client/api';
import { notifyError } from '../ui/notify';

/** Creates the demo app and opens its Live page. */
export function useCreateDemo(): UseMutationResult<void, unknown, void> {
  return useMutation({
    async mutationFn() {
      const { id, venueId } = await api('POST /demos', {
        body: { timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone },
      });
      location.assign(`/live?app=${id}&floor=${venueId}:0`);
    },
    onError: notifyError,
  });
}
