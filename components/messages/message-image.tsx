'use client';
import { Group, Image, Text } from '@mantine/core';
import { IconPhotoOff } from '@tabler/icons-react';
import { type ReactNode, useState } from 'react';

export const isPlainHttp = (address: string): boolean => /^http:/i.test(address.trim());

/** A message's image, or why it cannot be shown here. */
export function MessageImage({ src }: { src: string }): ReactNode {
  const [failed, setFailed] = useState<string | null>(null);
  if (failed !== src) {
    return (
      <Image
        src={src}
        alt="The message’s image"
        referrerPolicy="no-referrer"
        mt={6}
        mah={110}
        radius="md"
        onError={() => setFailed(src)}
      />
    );
  }
  return (
    <Group gap={6} mt={6} c="dimmed" wrap="nowrap" align="flex-start">
      <IconPhotoOff size={15} style={{ flex: 'none' }} />
      <Text size="xs">
        {isPlainHttp(src) && location.protocol === 'https:'
          ? 'Browsers show no http image on an https page like this one.'
          : 'The image did not load from its address.'}
      </Text>
    </Group>
  );
}
