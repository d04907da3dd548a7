'use client';
import { Button, Menu } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { IconArrowBackUp, IconDownload, IconUpload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { ImportRecord } from '@/lib/model/undo';
import { MoreMenu } from '../ui/more-menu';
import { onDemand } from '../ui/on-demand';

const ImportHistory = onDemand(() => import('./import-history').then((module) => module.ImportHistory));

/** `exports` holds a download address for each format's name. */
export function FileMenu({
  kind,
  onImport,
  exports,
}: {
  /** Whose imports can be undone from here. */
  kind?: ImportRecord['kind'];
  onImport?: () => void;
  exports: Record<string, string>;
}): ReactNode {
  const [showsHistory, history] = useDisclosure();
  return (
    <>
      <MoreMenu label={onImport ? 'Import and export' : 'Export'}>
        {onImport && (
          <Menu.Item leftSection={<IconUpload size={15} />} onClick={onImport}>
            Import a file
          </Menu.Item>
        )}
        {onImport && kind && (
          <Menu.Item leftSection={<IconArrowBackUp size={15} />} onClick={history.open}>
            {kind !== 'beacon' ? 'Undo an import or bulk edit' : 'Undo an import'}
          </Menu.Item>
        )}
        {Object.entries(exports).map(([format, href]) => (
          <Menu.Item key={format} component="a" download href={href} leftSection={<IconDownload size={15} />}>
            Export all as {format}
          </Menu.Item>
        ))}
      </MoreMenu>
      {showsHistory && kind && <ImportHistory kind={kind} onClose={history.close} />}
    </>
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
