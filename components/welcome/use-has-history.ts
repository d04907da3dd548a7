import { useApp } from '@/lib/client/app-context';
import { useApiQuery } from '@/lib/client/queries';

/** False while the demo's history may still be on its way in, when any total would be too low. The demo's card keeps it fresh. */
export function useHasHistory(): boolean {
  const isSandbox = useApp().environment === 'sandbox';
  const { data, isLoading } = useApiQuery('GET /demo', undefined, { enabled: isSandbox });
  return !isLoading && data?.state !== 'preparing';
}
