import type { ReactNode } from 'react';

export function DocumentTitle({ children }: { children?: string }): ReactNode {
  return <title>{children ? `${children} · Hereabouts` : 'Hereabouts'}</title>;
}
