'use client';
import { Alert, Code, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import { STANDING_NAMES } from '@/lib/model/permissions';
import type { SsoStatus } from '@/lib/model/sso';
import { CopyField } from '../ui/copy-field';
import { QueryStates } from '../ui/list-states';
import { SettingGroup } from '../ui/setting-group';

const PASSWORDS: Record<SsoStatus['passwords'], string> = {
  on: 'Passwords work too.',
  waiting: 'Passwords stay on until an admin of all apps has signed in through it.',
  off: 'Passwords are off.',
};

function whoJoins({ domains, defaultRole, roleClaim }: NonNullable<SsoStatus['provider']>): string {
  const claim = roleClaim ? ` The claim “${roleClaim}” sets roles at each sign-in.` : '';
  if (domains.length === 0 || !(defaultRole || roleClaim))
    return `Only those listed above can sign in.${claim}`;
  const where = domains.includes('*')
    ? 'whom it vouches for'
    : `with a verified address at ${domains.join(', ')}`;
  const terms = defaultRole ? `as ${STANDING_NAMES[defaultRole]} of all apps` : 'if it gives them a role';
  return `Anyone ${where} can join uninvited, ${terms}.${claim}`;
}

export function SsoGroup(): ReactNode {
  const status = useApiQuery('GET /single-sign-on', { appId: null });
  return (
    <SettingGroup
      title="Single sign-on"
      description="With OpenID Connect. It is set in the server’s settings."
    >
      <QueryStates query={status}>
        {({ redirectUri, provider, passwords }) => (
          <>
            {provider?.problem && (
              <Alert color="red" title="Single sign-on is not working" style={{ overflowWrap: 'anywhere' }}>
                {provider.problem}
              </Alert>
            )}
            {provider ? (
              <Text size="sm">
                People sign in through <Code>{provider.issuer}</Code>. {whoJoins(provider)}{' '}
                {PASSWORDS[passwords]}
              </Text>
            ) : (
              <Text size="sm">
                Not set up. Register a web application with your identity provider, then start the server with{' '}
                <Code>OIDC_ISSUER</Code>, <Code>OIDC_CLIENT_ID</Code> and <Code>OIDC_CLIENT_SECRET</Code>.
              </Text>
            )}
            <CopyField
              label="Redirect URI"
              description="Register this with the provider."
              value={redirectUri}
            />
          </>
        )}
      </QueryStates>
    </SettingGroup>
  );
}
