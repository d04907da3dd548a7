import dynamic from 'next/dynamic';
import type { ComponentType, ReactNode } from 'react';
import { loadCode } from '@/lib/client/connection';

/** A component whose code is fetched when it is first drawn. */
export function onDemand<Props>(
  load: () => Promise<ComponentType<Props>>,
  loading?: () => ReactNode,
): ComponentType<Props> {
  return dynamic(() => loadCode(load), { ssr: false, loading });
}
