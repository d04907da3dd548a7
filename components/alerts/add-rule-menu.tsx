'use client';
import { Button, Menu } from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { AlertRule } from '@/lib/model/alert-rules';
import { KINDS, KIND_NAMES, jsonStarters, readyRule } from './starters';

interface Props {
  /** Null while the document has errors. */
  rules: AlertRule[] | null;
  zoneName: string | undefined;
  onForm: (rule: AlertRule) => void;
  onJson: (rule: AlertRule) => void;
}

export function AddRuleMenu({ rules, zoneName, onForm, onJson }: Props): ReactNode {
  return (
    <Menu position="bottom-start">
      <Menu.Target>
        <Button variant="default" size="xs" leftSection={<IconPlus size={15} />} disabled={!rules}>
          Add a rule
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {KIND_NAMES.map((name) => (
          <Menu.Item key={name} onClick={() => onForm(readyRule(name, rules ?? []))}>
            {KINDS[name].name}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Label>In JSON</Menu.Label>
        {jsonStarters(zoneName).map((starter) => (
          <Menu.Item key={starter.name} onClick={() => onJson(starter)}>
            {starter.name}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
