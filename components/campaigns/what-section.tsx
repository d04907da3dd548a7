'use client';
import { Badge, Group, Menu, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFieldArray } from 'react-hook-form';
import { plural } from '@/lib/client/format';
import { WordingFields } from '../messages/wording-fields';
import { AddButton, FieldList, FieldRow, OptionalFields, Removable } from '../ui/field-list';
import { DurationField, NumberField, SelectField, TextField } from '../ui/fields';
import { Fold } from '../ui/fold';
import { optionsOf } from '../ui/options';
import { Terms } from '../ui/terms';
import { ActionFields, USED_BY_KIND } from './action-fields';
import {
  BLANK_ACTION,
  BLANK_GOAL,
  type CampaignValues,
  useCampaignValue,
  useHasError,
} from './campaign-values';
import { ACTIONS } from './describe-campaign';
import { PriorityField } from './limits-section';
import { Section } from './section';
import { InAppEventFields } from './when-section';
import { ZoneChoiceFields } from './zone-picker';

function LiftFold(): ReactNode {
  const [goal, holdout, variants] = [
    useCampaignValue('goal'),
    useCampaignValue('holdoutPercent'),
    useCampaignValue('variants'),
  ];
  const summary = [
    goal && (goal.type === 'visit' ? 'Goal: a visit' : 'Goal: an in-app event'),
    holdout && `${holdout}% held out`,
    variants.length && plural(variants.length + 1, 'wording'),
  ];
  return (
    <Fold
      title="Measure lift"
      summary={summary.filter(Boolean).join(' · ') || 'Off'}
      hasError={useHasError('goal', 'holdoutPercent', 'variants')}
    >
      <Text size="sm" c="dimmed">
        <Terms>With a goal and a hold-out, Insights shows the campaign’s lift.</Terms>
      </Text>
      <OptionalFields name="goal" label="Count a goal" start={BLANK_GOAL}>
        <FieldRow>
          <SelectField
            name="goal.type"
            label="Goal"
            data={optionsOf({ visit: 'A visit', in_app_event: 'An in-app event' })}
          />
          <DurationField name="goal.windowSeconds" label="Within" />
        </FieldRow>
        {goal?.type === 'visit' ? (
          <ZoneChoiceFields prefix="goal." label="To any of" />
        ) : (
          <InAppEventFields name="goal" />
        )}
      </OptionalFields>
      <NumberField
        name="holdoutPercent"
        label={<Terms>Hold-out</Terms>}
        suffix="%"
        allowNegative={false}
        description="It never fires for this share of devices, to compare the rest against."
      />
      <FieldList
        name="variants"
        kind="wording"
        blank={{ name: `Wording ${variants.length + 2}`, title: '', text: '' }}
      >
        {(name) => (
          <>
            <TextField
              name={`${name}.name`}
              label="Name of the wording"
              description="Devices split evenly between the first message and its other wordings."
            />
            <WordingFields prefix={`${name}.`} />
          </>
        )}
      </FieldList>
    </Fold>
  );
}

export function WhatSection(): ReactNode {
  const kind = useCampaignValue('kind');
  const { fields, append, remove } = useFieldArray<CampaignValues, 'actions'>({ name: 'actions' });
  const isAsking = fields.some(({ type }) => type === 'server_decision');
  return (
    <Section title="What">
      {kind === 'listening' && (
        <Text size="sm" c="dimmed">
          Nothing shows on the phone. The app and your webhooks are told, with any data that you add.
        </Text>
      )}
      {fields.map(({ id, type }, index) => (
        <Removable key={id} kind={ACTIONS[type].toLowerCase()} onRemove={() => remove(index)}>
          <Group gap="xs" mih={28} mb={-4}>
            <Title order={3}>
              <Terms>{ACTIONS[type]}</Terms>
            </Title>
            {!USED_BY_KIND[kind].includes(type) && (
              <Badge color="yellow">Not used by a {kind} campaign</Badge>
            )}
          </Group>
          <ActionFields name={`actions.${index}`} />
        </Removable>
      ))}
      <Menu position="bottom-start" returnFocus={false}>
        <Menu.Target>
          <AddButton>Add action</AddButton>
        </Menu.Target>
        <Menu.Dropdown>
          {USED_BY_KIND[kind].map((type) => (
            <Menu.Item
              key={type}
              disabled={type === 'server_decision' && isAsking}
              onClick={() => append({ ...BLANK_ACTION, type })}
            >
              {ACTIONS[type]}
            </Menu.Item>
          ))}
        </Menu.Dropdown>
      </Menu>
      {kind === 'page' ? <PriorityField /> : <LiftFold />}
    </Section>
  );
}
