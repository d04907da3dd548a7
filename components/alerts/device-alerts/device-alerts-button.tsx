'use client';
import { Alert, Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconBellCheck, IconDeviceMobile } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useApp, useCan, useSession } from '@/lib/client/app-context';
import { useBranding } from '@/lib/client/branding';
import { errorMessage } from '@/lib/client/errors';
import { useApiMutation, useApiQuery, useInvalidate } from '@/lib/client/queries';
import { needsInstalling } from '../../demo-phone/home-screen';
import { hasPush, turnOff, turnOn } from './subscription';

const BLOCKED =
  'Notifications are blocked for this site. Allow them with the icon beside the address, or in the phone’s Settings, and come back here.';

function obstacle(productName: string): string | undefined {
  if (!isSecureContext)
    return 'Browsers give push only to sites on https. Ask an admin for the secure address.';
  if (needsInstalling())
    return `On an iPhone or iPad, tap Share and then “Add to Home Screen”. Open ${productName} from there, sign in, and turn alerts on.`;
  if (!hasPush())
    return 'This browser has no push. Use Chrome, Firefox, Edge or Safari, outside a private tab.';
  return Notification.permission === 'denied' ? BLOCKED : undefined;
}

function Controls({ isOn }: { isOn: boolean }): ReactNode {
  const [app, { user }, invalidate] = [useApp(), useSession(), useInvalidate()];
  const mayFollow = useCan('trails:read');
  const test = useApiMutation('POST /alerts/push/test');
  const change = useMutation({
    async mutationFn(asked: Promise<NotificationPermission> | null) {
      test.reset();
      if (!asked) return turnOff(user.id, app.id);
      if ((await asked) !== 'granted') throw new Error('The browser was not allowed to show notifications.');
      return turnOn(user.id, app.id);
    },
    onSettled: () => invalidate('/alerts'),
  });
  const productName = useBranding().name;
  const [inTheWay, error] = [obstacle(productName), change.error ?? test.error];
  return (
    <Stack>
      <Text size="sm">
        {isOn ? 'This device is sent' : 'Get'} a notification when an incident begins in {app.name}, even with
        {productName} closed. Signing out here stops them.
        {!mayFollow && ' Your role is not told of incidents about single devices.'}
      </Text>
      {inTheWay && <Alert color="yellow">{inTheWay}</Alert>}
      {error && !inTheWay && <Alert color="red">{errorMessage(error)}</Alert>}
      {test.data && <Alert color={test.data.works ? 'green' : 'red'}>{test.data.message}</Alert>}
      {!inTheWay && (
        <Group justify="flex-end" gap="xs">
          {isOn && (
            <Button variant="default" loading={change.isPending} onClick={() => change.mutate(null)}>
              Turn off
            </Button>
          )}
          {isOn ? (
            <Button loading={test.isPending} onClick={() => test.mutate({})}>
              Send a test
            </Button>
          ) : (
            // Safari asks the person only straight from a tap.
            <Button
              loading={change.isPending}
              onClick={() => change.mutate(Notification.requestPermission())}
            >
              Turn on
            </Button>
          )}
        </Group>
      )}
    </Stack>
  );
}

export function DeviceAlertsButton(): ReactNode {
  const [isOpen, dialog] = useDisclosure();
  const productName = useBranding().name;
  const isOn = Boolean(useApiQuery('GET /alerts/push').data?.isOn) && !obstacle(productName);
  const Icon = isOn ? IconBellCheck : IconDeviceMobile;
  return (
    <>
      {/* An iPhone gives push only to a site that it can put on its Home Screen as an app. */}
      {needsInstalling() && <link rel="manifest" href="/dashboard.webmanifest" />}
      <Button variant="default" data-screen-only leftSection={<Icon size={16} />} onClick={dialog.open}>
        {isOn ? 'This device is alerted' : 'Alert me on this device'}
      </Button>
      <Modal opened={isOpen} onClose={dialog.close} title="Alerts on this device">
        {isOpen && <Controls isOn={isOn} />}
      </Modal>
    </>
  );
}
