'use client';
import type { ReactNode } from 'react';
import { currentBranding, useBranding } from '@/lib/client/branding';

export function DocumentTitle({ children }: { children?: string }): ReactNode {
  // The hook only redraws: its first answer is the default name, which would show in the tab for a moment.
  useBranding();
  const { name } = currentBranding();
  return <title>{children ? `${children} · ${name}` : name}</title>;
}
