'use client';
import { Button, type ButtonProps } from '@mantine/core';
import { IconDownload } from '@tabler/icons-react';
import type { ReactNode } from 'react';

/** A plain link, so that the browser streams the file to disk and shows its progress. */
export function DownloadLink(props: ButtonProps & { href: string }): ReactNode {
  return (
    <Button component="a" download variant="default" leftSection={<IconDownload size={15} />} {...props} />
  );
}
