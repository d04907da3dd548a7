import { Badge } from '@mantine/core';
import type { ReactNode } from 'react';
import type { AuditEntry } from '@/lib/model/audit';

const ACTIONS = {
  created: { color: 'green', done: 'Created', planned: 'Create' },
  changed: { color: 'blue', done: 'Changed', planned: 'Change' },
  deleted: { color: 'red', done: 'Deleted', planned: 'Delete' },
};

export function ActionBadge({
  action,
  isPlanned,
}: {
  action: AuditEntry['action'];
  isPlanned?: boolean;
}): ReactNode {
  const { color, done, planned } = ACTIONS[action];
  return (
    <Badge color={color} w={72} px={0} flex="none">
      {isPlanned ? planned : done}
    </Badge>
  );
}
