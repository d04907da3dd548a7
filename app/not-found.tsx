import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { AuthCard } from '@/components/auth/auth-card';

export default function NotFound(): ReactNode {
  return (
    <AuthCard title="Page not found" description="There is nothing at this address.">
      <Button component="a" href="/" fullWidth>
        Go to the dashboard
      </Button>
    </AuthCard>
  );
}
