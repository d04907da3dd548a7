import { useModule } from '@/lib/client/use-module';

export function useEditing(): typeof import('./editing') | undefined {
  return useModule('zone editing', () => import('./editing'));
}
