import type { ReactNode } from 'react';
import { Dashboard } from '@/components/shell/dashboard';

export default function DashboardLayout({ children }: { children: ReactNode }): ReactNode {
  return <Dashboard>{children}</Dashboard>;
}
