import { useQuery } from '@tanstack/react-query';
import { loadCode } from './connection';

/**
 * Code that a page can first be drawn without, such as its forms. Unlike `onDemand`, this fetches it as soon
 * as the page is up, so that it is there by the time someone asks for it.
 */
export function useModule<Module>(name: string, load: () => Promise<Module>): Module | undefined {
  return useQuery({
    queryKey: ['module', name],
    queryFn: () => loadCode(load),
    staleTime: 'static',
    structuralSharing: false,
    throwOnError: true,
  }).data;
}
