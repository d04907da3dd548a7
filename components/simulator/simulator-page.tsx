'use client';
import type { ReactNode } from 'react';
import { Simulator } from './simulator';

export function SimulatorPage(): ReactNode {
  return <Simulator />;
}
