'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Button, Stack, Text, TextInput } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { ApiError, type ReplyOf, api } from '@/lib/client/api';
import { useBranding } from '@/lib/client/branding';
import { showProblem } from '@/lib/client/errors';
import { signIn, useSessionQuery } from '@/lib/client/session';
import { acceptanceSchema } from '@/lib/model/people';
import { STANDING_NAMES } from '@/lib/model/permissions';
import { Splash } from '../shell/splash';
import { FormError, TextField } from '../ui/fields';
import { AuthCard } from './auth-card';
import { NewPasswordField } from './new-password-field';
import { SsoButton } from './sso-button';

function JoinForm({
  token,
  email,
  role,
  isReset,
  passwords,
}: ReplyOf<'POST /invitations/check'> & { token: string; passwords: boolean }): ReactNode {
  const productName = useBranding().name;
  const form = useForm({
    resolver: zodResolver(acceptanceSchema),
    defaultValues: { token, name: isReset ? undefined : '', password: '' },
  });
  const submit = form.handleSubmit(async (body) => {
    try {
      await api('POST /invitations/accept', { body });
    } catch (error) {
      return showProblem(form, error);
    }
    // The link is spent, so whatever stops the sign-in is for the sign-in page to take up.
    const outcome = await signIn({ email, password: body.password }).catch(() => null);
    location.replace(outcome && !outcome.needsCode ? '/overview' : '/sign-in');
  });
  return (
    <AuthCard
      title={isReset ? 'Choose a new password' : `Join ${productName}`}
      description={
        isReset
          ? 'You will be signed out everywhere else.'
          : `You have been invited with the role ${STANDING_NAMES[role]}.`
      }
    >
      {(!isReset || !passwords) && <SsoButton withDivider={passwords} />}
      {!passwords && (
        <Text size="xs" c="dimmed" ta="center" mt="md">
          Passwords are off. Use your account for {email}.
        </Text>
      )}
      {passwords && (
        <FormProvider {...form}>
          <form onSubmit={submit} noValidate>
            <Stack>
              <TextInput label="Email" value={email} autoComplete="username" readOnly variant="filled" />
              {!isReset && <TextField name="name" label="Name" autoComplete="name" autoFocus />}
              <NewPasswordField name="password" label="Password" />
              <FormError />
              <Button type="submit" mt={4} loading={form.formState.isSubmitting}>
                {isReset ? 'Set password' : 'Create account'}
              </Button>
            </Stack>
          </form>
        </FormProvider>
      )}
    </AuthCard>
  );
}

/** Where an invitation or a password reset link leads. */
export function JoinPage(): ReactNode {
  const token = useSearchParams().get('token') ?? '';
  const link = useQuery({
    queryKey: ['link', token],
    queryFn: () => api('POST /invitations/check', { body: { token } }),
    staleTime: 'static',
  });
  const session = useSessionQuery();
  if (!session.data) return <Splash query={session} />;
  if (link.data) return <JoinForm {...link.data} token={token} passwords={session.data.signIn.passwords} />;
  if (!(link.error instanceof ApiError && link.error.status === 410)) return <Splash query={link} />;
  return (
    <AuthCard title="This link does not work" description={link.error.message}>
      <Button component="a" href="/sign-in" variant="default" fullWidth>
        Sign in
      </Button>
    </AuthCard>
  );
}
