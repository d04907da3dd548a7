'use client';
import { Alert, Button, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { api } from '@/lib/client/api';
import { errorMessage } from '@/lib/client/errors';
import { AuthCard } from './auth-card';

export function ForgottenPassword({ onBack }: { onBack: () => void }): ReactNode {
  const [email, setEmail] = useState('');
  const request = useMutation({ mutationFn: () => api('POST /forgotten-password', { body: { email } }) });
  if (request.isSuccess) {
    return (
      <AuthCard
        title="Check your email"
        description={`If ${email} signs in here with a password, a link is queued for it. It works once, for an hour. If none arrives, ask an admin.`}
      >
        <Button variant="default" fullWidth onClick={onBack}>
          Back to sign-in
        </Button>
      </AuthCard>
    );
  }
  return (
    <AuthCard title="Reset your password" description="Get a link with which to choose a new one.">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          request.mutate();
        }}
      >
        <Stack gap="xs">
          <TextInput
            label="Email"
            type="email"
            autoComplete="username"
            required
            withAsterisk={false}
            autoFocus
            value={email}
            onChange={(event) => setEmail(event.currentTarget.value)}
          />
          {request.error && <Alert color="red">{errorMessage(request.error)}</Alert>}
          <Button type="submit" mt="xs" loading={request.isPending}>
            Send reset link
          </Button>
          <Button variant="subtle" color="gray" onClick={onBack}>
            Back
          </Button>
        </Stack>
      </form>
    </AuthCard>
  );
}
