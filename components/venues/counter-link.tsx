'use client';
import { Anchor } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useCan } from '@/lib/client/app-context';
import { onDemand } from '../ui/on-demand';

const CounterDialog = onDemand(() => import('./counter-dialog').then((module) => module.CounterDialog));

/** Opens a zone's counter, for those who may report counts. */
export function CounterLink({ zone }: { zone: { id: string; name: string } }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  if (!useCan('counts:write')) return null;
  return (
    <>
      <Anchor component="button" type="button" size="xs" w="fit-content" onClick={() => setOpen(true)}>
        Door counter
      </Anchor>
      {isOpen && <CounterDialog zone={zone} onClose={() => setOpen(false)} />}
    </>
  );
}
