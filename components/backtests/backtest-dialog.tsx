'use client';
import { Modal } from '@mantine/core';
import dynamic from 'next/dynamic';
import type { ReactNode } from 'react';
import type { AlertRule } from '@/lib/model/alert-rules';
import type { CampaignFields } from '@/lib/model/campaign';
import { Loading } from '../ui/list-states';

const CampaignBacktest = dynamic(
  () => import('./campaign-backtest').then((module) => module.CampaignBacktest),
  { ssr: false, loading: () => <Loading /> },
);
const AlertBacktest = dynamic(() => import('./alert-backtest').then((module) => module.AlertBacktest), {
  ssr: false,
  loading: () => <Loading />,
});

interface Props {
  /** Whichever is given is tried, as typed. With neither, the dialog is closed. */
  campaign?: (CampaignFields & { id?: string }) | null;
  rules?: AlertRule[] | null;
  onClose: () => void;
}

export function BacktestDialog({ campaign, rules, onClose }: Props): ReactNode {
  return (
    <Modal title="Backtest" size={640} opened={Boolean(campaign ?? rules)} onClose={onClose}>
      {campaign && <CampaignBacktest campaign={campaign} />}
      {rules && <AlertBacktest rules={rules} />}
    </Modal>
  );
}
