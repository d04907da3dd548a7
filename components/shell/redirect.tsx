'use client';
import { useRouter } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { Splash } from './splash';

export function Redirect({ to, keepQuery }: { to: string; keepQuery?: boolean }): ReactNode {
  const router = useRouter();
  useEffect(() => router.replace(keepQuery ? to + location.search : to), [router, to, keepQuery]);
  return <Splash />;
}
