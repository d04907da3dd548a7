'use client';
import { Button, Drawer, Modal } from '@mantine/core';
import { IconHistory, IconListCheck, IconRoute, IconSend } from '@tabler/icons-react';
import { type ReactNode, useMemo, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import type { CampaignFields } from '@/lib/model/campaign';
import { BacktestDialog } from '../backtests/backtest-dialog';
import { Simulator } from '../simulator/simulator';
import { useLayer } from '../ui/use-layer';
import { DecisionLog } from './decision-log';
import { isTriggered } from './describe-campaign';
import { TestDialog } from './test-dialog';

interface Props {
  id?: string;
  typed: CampaignFields;
  /** Positions play no part in joining a segment, so there are none to replay. */
  isJoin: boolean;
  /** Hands over the campaign as typed, or shows what is wrong with it. */
  withTyped: (use: (campaign: CampaignFields) => void) => void;
}

/** Ways to see what the campaign does, which open over the builder so that nothing typed is lost. */
export function BuilderTools({ id, typed, isJoin, withTyped }: Props): ReactNode {
  const { kind } = typed;
  const simulator = useLayer('simulator');
  const tried = useMemo(() => ({ ...typed, id }), [typed, id]);
  const [testing, setTesting] = useState<(CampaignFields & { id?: string }) | null>(null);
  const [sending, setSending] = useState<typeof testing>(null);
  const canSend = useCan('campaigns:write');
  const [isReading, setReading] = useState(false);
  const canLocate = useCan('trails:read');
  return (
    <>
      {canLocate && id && (
        <Button variant="default" leftSection={<IconListCheck size={15} />} onClick={() => setReading(true)}>
          Decisions
        </Button>
      )}
      {canLocate && isTriggered(kind) && !isJoin && (
        <Button
          variant="default"
          leftSection={<IconHistory size={15} />}
          onClick={() => withTyped((fields) => setTesting({ ...fields, id }))}
        >
          Backtest
        </Button>
      )}
      {!isJoin && (
        <Button
          variant="default"
          leftSection={<IconRoute size={15} />}
          onClick={() => withTyped(simulator.open)}
        >
          Try in simulator
        </Button>
      )}
      {canSend && kind === 'notification' && (
        <Button
          variant="default"
          leftSection={<IconSend size={15} />}
          onClick={() => withTyped((fields) => setSending({ ...fields, id }))}
        >
          Send a test
        </Button>
      )}
      <TestDialog campaign={sending} onClose={() => setSending(null)} />
      <BacktestDialog campaign={testing} onClose={() => setTesting(null)} />
      <Drawer
        title="Decisions"
        position="right"
        size="lg"
        opened={isReading}
        onClose={() => setReading(false)}
      >
        <DecisionLog campaignId={id} />
      </Drawer>
      <Modal.Root fullScreen padding={0} opened={simulator.isOpen} onClose={simulator.close}>
        <Modal.Content aria-label="Simulator">
          {simulator.isOpen && <Simulator campaign={tried} onBack={simulator.close} />}
        </Modal.Content>
      </Modal.Root>
    </>
  );
}
