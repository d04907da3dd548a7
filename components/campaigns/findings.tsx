'use client';
import { Alert, Stack } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Finding } from '@/lib/model/campaign';
import { confirmAction } from '../ui/confirm';

const isFatal = ({ severity }: Finding): boolean => severity === 'never';

export function Findings({ findings }: { findings: Finding[] }): ReactNode {
  if (findings.length === 0) return null;
  return (
    <Alert
      color="yellow"
      role="status"
      icon={<IconAlertTriangle size={16} />}
      title={findings.some(isFatal) ? 'It cannot fire yet' : 'Worth a look'}
    >
      <Stack gap={4}>
        {findings.map(({ message }) => (
          <div key={message}>{message}</div>
        ))}
      </Stack>
    </Alert>
  );
}

/** Publishes at once, or after asking if the campaign could never fire. */
export function confirmPublish(findings: Finding[], publish: () => unknown): void {
  if (!findings.some(isFatal)) return void publish();
  confirmAction({
    title: 'Publish a campaign that cannot fire?',
    message: <Findings findings={findings} />,
    confirmLabel: 'Publish anyway',
    cancelLabel: 'Go back',
    onConfirm: publish,
  });
}
