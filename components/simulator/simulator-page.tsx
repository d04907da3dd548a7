'use client';
import type { ReactNode } from 'react';
import { useModule } from '@/lib/client/use-module';
import { Loading } from '../ui/list-states';

export function SimulatorPage(): ReactNode {
  const Simulator = useModule('simulator', () => import('./simulator'))?.Simulator;
  return Simulator ? <Simulator /> : <Loading />;
}
