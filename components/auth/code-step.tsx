'use client';
import { Button, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { sendCode } from '@/lib/client/session';

/** The second step of signing in, for someone who has two-factor on. */
export function CodeStep({ onSignedIn, onBack }: { onSignedIn: () => void; onBack: () => void }): ReactNode {
  const [code, setCode] = useState('');
  const attempt = useMutation({ mutationFn: sendCode, onSuccess: onSignedIn });
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        attempt.mutate(code);
      }}
    >
      <Stack gap="xs">
        <TextInput
          label="Code"
          description="The six digits in your authenticator app, or one of your backup codes."
          autoComplete="one-time-code"
          autoCapitalize="none"
          autoFocus
          required
          withAsterisk={false}
          error={attempt.error?.message}
          value={code}
          onChange={(event) => setCode(event.currentTarget.value)}
        />
        <Button type="submit" mt="xs" loading={attempt.isPending || attempt.isSuccess}>
          Continue
        </Button>
        <Button variant="subtle" color="gray" onClick={onBack}>
          Back
        </Button>
      </Stack>
    </form>
  );
}
