'use client';
import { Button, Menu } from '@mantine/core';
import { IconDownload, IconUpload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { MoreMenu } from '../ui/more-menu';

/** `exports` holds a download address for each format's name. */
export function FileMenu({
  onImport,
  exports,
}: {
  onImport?: () => void;
  exports: Record<string, string>;
}): ReactNode {
  return (
    <MoreMenu label="Import and export">
      {onImport && (
        <Menu.Item leftSection={<IconUpload size={15} />} onClick={onImport}>
          Import a file
        </Menu.Item>
      )}
      {Object.entries(exports).map(([format, href]) => (
        <Menu.Item key={format} component="a" download href={href} leftSection={<IconDownload size={15} />}>
          Export all as {format}
        </Menu.Item>
      ))}
    </MoreMenu>
  );
}

/** The two ways to fill an empty list. */
export function FirstSteps(props: { addLabel: string; onAdd: () => void; onImport: () => void }): ReactNode {
  return (
    <>
      <Button size="xs" variant="default" onClick={props.onAdd}>
        {props.addLabel}
      </Button>
      <Button size="xs" variant="default" onClick={props.onImport}>
        Import a file
      </Button>
    </>
  );
}
