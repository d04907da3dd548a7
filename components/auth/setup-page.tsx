'use client';
import { zodResolver } from '@hookform/resolvers/zod';
import { Button, Stack } from '@mantine/core';
import { useSearchParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { FormProvider, useForm } from 'react-hook-form';
import { api } from '@/lib/client/api';
import { useBranding } from '@/lib/client/branding';
import { showProblem } from '@/lib/client/errors';
import { signIn, useSessionQuery } from '@/lib/client/session';
import { setupSchema } from '@/lib/model/session';
import { Redirect } from '../shell/redirect';
import { Splash } from '../shell/splash';
import { FormError, TextField } from '../ui/fields';
import { AuthCard } from './auth-card';
import { NewPasswordField } from './new-password-field';

export function SetupPage(): ReactNode {
  const productName = useBranding().name;
  const session = useSessionQuery();
  const token = useSearchParams().get('token');
  const form = useForm({
    resolver: zodResolver(setupSchema.omit({ token: true })),
    defaultValues: { name: '', email: '', password: '' },
  });
  const { isSubmitting } = form.formState;
  if (!session.data) return <Splash query={session} />;
  if (!session.data.needsSetup || !token) return <Redirect to="/sign-in" />;

  const submit = form.handleSubmit(async (admin) => {
    try {
      await api('POST /setup', { body: { ...admin, token } });
      await signIn({ email: admin.email, password: admin.password });
      location.replace('/overview');
    } catch (error) {
      showProblem(form, error);
    }
  });

  return (
    <AuthCard title={`Welcome to ${productName}`} description="Create the admin account for this server.">
      <FormProvider {...form}>
        <form onSubmit={submit} noValidate>
          <Stack>
            <TextField name="name" label="Name" autoComplete="name" autoFocus />
            <TextField name="email" label="Email" type="email" autoComplete="username" />
            <NewPasswordField name="password" label="Password" />
            <FormError />
            <Button type="submit" mt={4} loading={isSubmitting}>
              Create account
            </Button>
          </Stack>
        </form>
      </FormProvider>
    </AuthCard>
  );
}
