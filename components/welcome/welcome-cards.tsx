'use client';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { Checklist } from './checklist';
import { DemoCard } from './demo-card';

export function WelcomeCards(): ReactNode {
  return (
    <>
      {useApp().environment === 'sandbox' && <DemoCard />}
      <Checklist />
    </>
  );
}
