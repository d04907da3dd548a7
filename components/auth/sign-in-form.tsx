'use client';
import { Alert, Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { errorMessage } from '@/lib/client/errors';
import { signIn } from '@/lib/client/session';
import { CodeStep } from './code-step';

interface Props {
  /** Fixes who signs in, when the page behind already holds that person's work. */
  knownEmail?: string;
  onSignedIn: () => void;
}

export function SignInForm({ knownEmail, onSignedIn }: Props): ReactNode {
  const [email, setEmail] = useState(knownEmail ?? '');
  const [password, setPassword] = useState('');
  const attempt = useMutation({
    mutationFn: signIn,
    onSuccess: ({ needsCode }) => needsCode || onSignedIn(),
  });
  if (attempt.data?.needsCode) return <CodeStep onSignedIn={onSignedIn} onBack={attempt.reset} />;
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        attempt.mutate({ email: email.trim(), password });
      }}
    >
      <Stack>
        <TextInput
          label="Email"
          type="email"
          autoComplete="username"
          required
          withAsterisk={false}
          autoFocus={!knownEmail}
          readOnly={Boolean(knownEmail)}
          value={email}
          onChange={(event) => setEmail(event.currentTarget.value)}
        />
        <PasswordInput
          label="Password"
          autoComplete="current-password"
          required
          withAsterisk={false}
          data-autofocus
          value={password}
          onChange={(event) => setPassword(event.currentTarget.value)}
        />
        {attempt.error && <Alert color="red">{errorMessage(attempt.error)}</Alert>}
        <Button type="submit" mt={4} loading={attempt.isPending || attempt.isSuccess}>
          Sign in
        </Button>
      </Stack>
    </form>
  );
}
