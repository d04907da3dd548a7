'use client';
import { MantineProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { NuqsAdapter } from 'nuqs/adapters/next/app';
import { type ReactNode, Suspense, useState } from 'react';
import { holdPageRequests } from '@/lib/client/page-requests';
import { createQueryClient } from '@/lib/client/query-client';
import { cssVariables, theme } from '../theme';
import { Notices } from './notices';
import { Splash } from './splash';

// Zod probes for `eval` unless told not to, which a content security policy reports as a violation.
// Its settings are reached through this global so that zod itself stays out of the first load.
const zodHost = globalThis as { __zod_globalConfig?: object };
Object.assign((zodHost.__zod_globalConfig ??= {}), { jitless: true });

if (typeof window !== 'undefined') holdPageRequests();

export function Providers({ children }: { children: ReactNode }): ReactNode {
  const [queries] = useState(createQueryClient);
  return (
    <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
      <QueryClientProvider client={queries}>
        <Notices />
        <Suspense fallback={<Splash />}>
          <NuqsAdapter>{children}</NuqsAdapter>
        </Suspense>
      </QueryClientProvider>
    </MantineProvider>
  );
}
