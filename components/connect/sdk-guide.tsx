'use client';
import { Code, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp } from '@/lib/client/app-context';
import { Arrivals } from './arrivals';
import { Snippet } from './parts';

export function SdkGuide({ url, publicKey }: { url: string; publicKey: string }): ReactNode {
  const code = `import { Hereabouts } from 'hereabouts/sdk';

const sdk = await Hereabouts.create({
  url: '${url}',
  appId: '${useApp().id}',
  publicKey: '${publicKey}',
});
sdk.on('notification', ({ title, text }) => console.log(title, text));
await sdk.enable();`;
  return (
    <Stack>
      <Text size="sm" c="dimmed">
        The SDK runs in browsers, React Native and Node, and keeps firing campaigns offline. The public key is
        safe to ship in an app. <Code>docs/sdk.md</Code> has the rest.
      </Text>
      <Snippet label="In a web page" code={code} />
      <Arrivals search="sdk-" />
    </Stack>
  );
}
