'use client';
import { Alert, Stack } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { Finding } from '@/lib/model/campaign';
import { Terms } from '../ui/terms';

export const isFatal = ({ severity }: Finding): boolean => severity === 'never';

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
        {[...new Set(findings.map(({ message }) => message))].map((message) => (
          <div key={message}>
            <Terms>{message}</Terms>
          </div>
        ))}
      </Stack>
    </Alert>
  );
}
