'use client';
import { Button, Group, Modal, SegmentedControl, Select, Stack } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useApp } from '@/lib/client/app-context';
import { formatTime } from '@/lib/client/format';
import { useInfiniteList } from '@/lib/client/queries';
import type { AlertRule } from '@/lib/model/alert-rules';
import { JsonDiff } from '../ui/json-editor';
import { LoadMore, QueryStates } from '../ui/list-states';
import { rulesText } from './rules-text';

interface Props {
  onClose: () => void;
  /** Left out for someone who may only read. */
  onRestore?: (rules: AlertRule[]) => void;
}

export function VersionsDialog({ onClose, onRestore }: Props): ReactNode {
  const { timeZone } = useApp();
  const versions = useInfiniteList('GET /alert-rules/versions', { query: { limit: 50 } });
  const [picked, setPicked] = useState<string | null>(null);
  const [compared, setCompared] = useState('change');
  return (
    <Modal opened onClose={onClose} title="Versions" size={860}>
      <QueryStates query={versions}>
        {(all) => {
          const index = Math.max(
            0,
            all.findIndex(({ version }) => String(version) === picked),
          );
          const { rules = [], version } = all[index] ?? {};
          const base = all[compared === 'change' ? index + 1 : 0];
          const options = all.map(({ version, savedAt, savedBy }, at) => ({
            value: String(version),
            label: [
              `Version ${version}${at === 0 ? ' (in force)' : ''}`,
              savedAt && formatTime(savedAt, timeZone),
              savedBy,
            ]
              .filter(Boolean)
              .join(' · '),
          }));
          return (
            <Stack gap="sm">
              <Group gap="xs">
                <Select
                  aria-label="Version"
                  flex="1 1 18rem"
                  allowDeselect={false}
                  data={options}
                  value={String(version)}
                  onChange={setPicked}
                />
                <SegmentedControl
                  aria-label="Compare"
                  value={compared}
                  onChange={setCompared}
                  data={[
                    { value: 'change', label: 'What it changed' },
                    { value: 'restore', label: 'What restoring changes' },
                  ]}
                />
              </Group>
              <JsonDiff height="50dvh" before={rulesText(base?.rules ?? [])} after={rulesText(rules)} />
              {index === all.length - 1 && <LoadMore list={versions} />}
              {onRestore && (
                <Button ml="auto" disabled={index === 0} onClick={() => onRestore(rules)}>
                  Restore version {version}
                </Button>
              )}
            </Stack>
          );
        }}
      </QueryStates>
    </Modal>
  );
}
