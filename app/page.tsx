import type { ReactNode } from 'react';
import { Redirect } from '@/components/shell/redirect';

export default function Home(): ReactNode {
  return <Redirect to="/overview" keepQuery />;
}
