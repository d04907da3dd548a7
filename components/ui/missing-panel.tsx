import type { ReactNode } from 'react';
import { Empty } from './list-states';
import { Panel } from './page';

export function MissingPanel({ kind, onClose }: { kind: string; onClose: () => void }): ReactNode {
  return (
    <Panel title="Not found" onBack={onClose}>
      <Empty title={`There is no such ${kind}`} description="It may have been deleted." />
    </Panel>
  );
}
