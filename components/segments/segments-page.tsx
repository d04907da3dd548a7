'use client';
import { useQueryState } from 'nuqs';
import { type ReactNode, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useModule } from '@/lib/client/use-module';
import { CannotCreatePage, MissingPage, Waiting } from '../ui/item-page';
import { SegmentList } from './segment-list';

function useBuilder(): typeof import('./segment-builder') | undefined {
  return useModule('segment builder', () => import('./segment-builder'));
}

function OpenSegment({ id, onOpen }: { id: string; onOpen: (id: string | null) => void }): ReactNode {
  const segments = useAllPages('GET /segments');
  const SegmentBuilder = useBuilder()?.SegmentBuilder;
  const [saves, setSaves] = useState(0);
  // The form takes its values once, so it must not start from a copy cached before someone else's edit.
  if (!segments.isFetchedAfterMount || !segments.data || !SegmentBuilder) return <Waiting query={segments} />;
  const saved = segments.data.find((segment) => segment.id === id);
  if (!saved && id !== 'new') return <MissingPage kind="segment" onBack={() => onOpen(null)} />;
  return (
    <SegmentBuilder
      key={saves}
      saved={saved}
      all={segments.data}
      onClose={() => onOpen(null)}
      onSaved={(savedId) => (saved ? setSaves(saves + 1) : onOpen(savedId))}
    />
  );
}

export function SegmentsPage(): ReactNode {
  const [id, open] = useQueryState('segment', { history: 'push' });
  const canEdit = useCan('campaigns:write');
  useBuilder();
  if (id === 'new' && !canEdit) return <CannotCreatePage kind="segment" onBack={() => open(null)} />;
  return id ? <OpenSegment key={id} id={id} onOpen={open} /> : <SegmentList onCreate={() => open('new')} />;
}
