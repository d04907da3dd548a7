'use client';
import { Alert, Anchor, Text } from '@mantine/core';
import { useSearchParams } from 'next/navigation';
import { type ReactNode, useState } from 'react';
import { useBranding } from '@/lib/client/branding';
import { useSessionQuery } from '@/lib/client/session';
import { destination, explainRefusal } from '@/lib/model/sso';
import { Redirect } from '../shell/redirect';
import { Splash } from '../shell/splash';
import { AuthCard } from './auth-card';
import { ForgottenPassword } from './forgotten-password';
import { SignInForm } from './sign-in-form';
import { SsoButton } from './sso-button';

type Detour = 'forgotten' | 'recovery';

export function SignInPage(): ReactNode {
  const productName = useBranding().name;
  const session = useSessionQuery();
  const query = useSearchParams();
  const [next, refusal] = [destination(query.get('next')), query.get('error')];
  const [detour, setDetour] = useState<Detour | null>(null);
  if (!session.data) return <Splash query={session} />;
  if (session.data.user && query.has('renewed'))
    return <AuthCard title="You are signed in" description="Close this tab to carry on where you were." />;
  if (session.data.user) return <Redirect to={next} />;
  if (session.data.needsSetup) {
    return (
      <AuthCard
        title="Finish setting up"
        description="There is no account yet. Open the one-time link that the server printed when it started."
      />
    );
  }
  if (detour === 'forgotten') return <ForgottenPassword onBack={() => setDetour(null)} />;
  const { passwords, sendsMail } = session.data.signIn;
  const showsForm = passwords || detour === 'recovery';
  const detourTo = (to: Detour, label: string): ReactNode => (
    <Anchor component="button" type="button" inherit onClick={() => setDetour(to)}>
      {label}
    </Anchor>
  );
  return (
    <AuthCard title={`Sign in to ${productName}`}>
      {refusal && (
        <Alert color="red" mb="md">
          {explainRefusal(refusal)}
        </Alert>
      )}
      <SsoButton next={next} asksAgain={refusal !== null} withDivider={showsForm} />
      {showsForm && <SignInForm onSignedIn={() => location.replace(next)} />}
      <Text size="xs" c="dimmed" ta="center" mt="md">
        {passwords &&
          (sendsMail
            ? detourTo('forgotten', 'Forgot password?')
            : 'Forgot your password? Ask an admin to reset it.')}
        {!passwords &&
          (showsForm
            ? 'Only a password made on the server in the last 24 hours works here.'
            : detourTo('recovery', 'Use a recovery password'))}
      </Text>
    </AuthCard>
  );
}
