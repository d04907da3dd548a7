'use client';
import type { ReactNode } from 'react';
import { useApp, useApps } from '@/lib/client/app-context';
import { useAllPages } from '@/lib/client/queries';
import { useZones } from '@/lib/client/zones';
import type { AuditEntry } from '@/lib/model/audit';
import { FieldChanges } from './field-changes';
import { type NameOf, namer } from './value-lines';

/** Asks only for the lists that the entry refers to. */
function useNames(entry: AuditEntry): NameOf {
  const text = JSON.stringify(entry);
  const wanted = (kind: string): { enabled: boolean } => ({ enabled: text.includes(`"${kind}Id`) });
  const zones = useZones().data;
  const lists: Record<string, { id: string; name: string }[] | undefined> = {
    app: useApps(),
    zone: zones,
    venue: useAllPages('GET /venues', {}, wanted('venue')).data,
    beacon: useAllPages('GET /beacons', {}, wanted('beacon')).data,
    segment: useAllPages('GET /segments', {}, wanted('segment')).data,
    campaign: useAllPages('GET /campaigns', {}, wanted('campaign')).data,
  };
  return namer((kind, id) => lists[kind]?.find((item) => item.id === id)?.name);
}

export function EntryChanges({ entry }: { entry: AuditEntry }): ReactNode {
  const { before, after } = entry;
  const nameOf = useNames(entry);
  const { timeZone } = useApp();
  // A broadcast has no name of its own: the entry borrows its title.
  const fields = Object.keys({ ...before, ...after }).filter(
    (field) => entry.kind !== 'broadcast' || field !== 'name',
  );
  return <FieldChanges {...{ fields, before, after, nameOf, timeZone }} />;
}
