'use client';
import { Alert, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useFormState, useWatch } from 'react-hook-form';
import { formatDuration } from '@/lib/client/format';
import type { AlertRule } from '@/lib/model/alert-rules';
import { DurationField, SelectField, SwitchField, TagsField, TextField } from '../../ui/fields';
import { Fold } from '../../ui/fold';
import { FormDialog } from '../../ui/form-dialog';
import { optionsOf } from '../../ui/options';
import { NO_MAIL } from '../warnings/params';
import type { Surroundings } from '../warnings/warning';
import { ConditionFields } from './condition-fields';
import { type RuleValues, ruleValuesSchema, shapeOf, valuesOf, withValues } from './rule-values';

const STYLE_NAMES = { info: 'Information', warning: 'Warning', error: 'Urgent' };

function AddressesField(props: { name: string; label: string; description: string }): ReactNode {
  return <TagsField {...props} splitChars={[',', ';', ' ']} inputMode="email" autoCapitalize="none" />;
}

function RecipientFields({ sendsMail }: Pick<Surroundings, 'sendsMail'>): ReactNode {
  const [first, second] = useWatch<RuleValues, ['first', 'second']>({ name: ['first', 'second'] });
  return (
    <>
      <AddressesField name="first" label="E-mail" description="Told when an incident begins." />
      <AddressesField
        name="second"
        label="Escalate to"
        description="Told if nobody acknowledges it in time."
      />
      {second.length > 0 && <DurationField name="secondAfterSeconds" label="Escalate after" />}
      {sendsMail === false && first.length + second.length > 0 && <Alert color="yellow">{NO_MAIL}.</Alert>}
    </>
  );
}

function AlertFields(): ReactNode {
  const { isOn, style = 'warning', coalescence } = useWatch<RuleValues>();
  const { errors } = useFormState<RuleValues>();
  const often = coalescence ? `every ${formatDuration(coalescence)}` : 'once';
  return (
    <Fold
      title="The alert"
      summary={isOn ? `${STYLE_NAMES[style]}, ${often}` : 'Disabled'}
      hasError={Boolean(errors.text ?? errors.coalescence)}
    >
      <TextField name="text" label="Text" description="Facts such as {{zone_name}} are filled in." />
      <SelectField name="style" label="Shown as" data={optionsOf(STYLE_NAMES)} />
      <DurationField name="coalescence" label="Repeat while it holds, every" placeholder="Never" nullable />
      <SwitchField name="isOn" label="Run this rule" />
    </Fold>
  );
}

interface Props {
  rule: AlertRule;
  isNew: boolean;
  /** All that the document has. */
  rules: AlertRule[];
  around: Surroundings;
  onDone: (rule: AlertRule) => void;
  onClose: () => void;
}

/** A form for one rule. It changes the document, which is then saved as a whole. */
export function RuleDialog({ rule, isNew, rules, around, onDone, onClose }: Props): ReactNode {
  const shape = shapeOf(rule);
  return (
    <FormDialog
      title={isNew ? 'Add a rule' : 'Edit the rule'}
      schema={ruleValuesSchema}
      defaultValues={valuesOf(rule)}
      submitLabel={isNew ? 'Add to the rules' : 'Change the rule'}
      onSubmit={async (values) => onDone(withValues(rule, values, rules))}
      onClose={onClose}
    >
      <TextField name="name" label="Name" />
      {shape ? (
        <ConditionFields zones={around.zones} isByName={shape.choice?.fact === 'zone_name'} />
      ) : (
        <Text size="sm" c="dimmed">
          This form cannot show the rule’s conditions, and leaves them as they are. Change them in the JSON.
        </Text>
      )}
      <RecipientFields sendsMail={around.sendsMail} />
      <AlertFields />
    </FormDialog>
  );
}
