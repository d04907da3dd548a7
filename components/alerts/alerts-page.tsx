'use client';
import { Switch, Tabs } from '@mantine/core';
import { parseAsStringLiteral, useQueryState } from 'nuqs';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import { DayReport } from '../incidents/day-report';
import { IncidentHistory } from '../incidents/incident-history';
import { Loading, QueryStates } from '../ui/list-states';
import { onDemand } from '../ui/on-demand';
import { Page } from '../ui/page';
import { confirmLeave } from '../ui/unsaved-guard';
import { DeviceAlertsButton } from './device-alerts/device-alerts-button';
import { OpenedIncident } from './opened-incident';
import { chime, useSoundSetting } from './sound';

const RulesEditor = onDemand(
  () => import('./rules-editor').then((module) => module.RulesEditor),
  () => <Loading />,
);

const tabParser = parseAsStringLiteral(['history', 'report', 'rules']).withDefault('history');

function Rules(): ReactNode {
  return (
    <QueryStates query={useApiQuery('GET /alert-rules')}>
      {(saved) => <RulesEditor saved={saved} />}
    </QueryStates>
  );
}

export function AlertsPage(): ReactNode {
  const [tab, setTab] = useQueryState('tab', tabParser);
  const [hasSound, setHasSound] = useSoundSetting();
  const sound = (
    <Switch
      wrapperProps={{ 'data-screen-only': true }}
      label="Play a sound"
      checked={hasSound}
      onChange={({ currentTarget: { checked } }) => {
        setHasSound(checked);
        if (checked) chime();
      }}
    />
  );
  return (
    <Page
      title="Alerts"
      actions={
        <>
          {sound}
          <DeviceAlertsButton />
        </>
      }
    >
      <OpenedIncident />
      <Tabs
        value={tab}
        onChange={(next) => next !== tab && confirmLeave(() => void setTab(next as typeof tab))}
        mt={-12}
      >
        <Tabs.List mb="md" data-screen-only>
          <Tabs.Tab value="history">History</Tabs.Tab>
          <Tabs.Tab value="report">Day report</Tabs.Tab>
          <Tabs.Tab value="rules">Rules</Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="history">
          {tab === 'history' && <IncidentHistory onEditRules={() => setTab('rules')} />}
        </Tabs.Panel>
        <Tabs.Panel value="report">{tab === 'report' && <DayReport />}</Tabs.Panel>
        <Tabs.Panel value="rules">{tab === 'rules' && <Rules />}</Tabs.Panel>
      </Tabs>
    </Page>
  );
}
