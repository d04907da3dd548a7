'use client';
import { Modal } from '@mantine/core';
import type { ReactNode } from 'react';
import type { AlertRule } from '@/lib/model/alert-rules';
import type { CampaignFields } from '@/lib/model/campaign';
import { Loading } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';

const CampaignBacktest = onDemand(
  () => import('./campaign-backtest').then((module) => module.CampaignBacktest),
  () => <Loading />,
);
const AlertBacktest = onDemand(
  () => import('./alert-backtest').then((module) => module.AlertBacktest),
  () => <Loading />,
);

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
