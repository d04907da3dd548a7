'use client';
import { Button, FileButton, Modal, Paper } from '@mantine/core';
import { IconFileUpload } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { Empty } from '../ui/list-states';
import { ImportReview, type ReviewProps } from './import-review';
import type { ImportResult } from './use-import';

export interface ImportProps {
  file: File | undefined;
  onFile: (file: File) => void;
  onClose: () => void;
  onImported?: () => void;
}

type Props<Result> = ImportProps & Omit<ReviewProps<Result>, 'file' | 'chooseAnother'> & { formats: string };

export function ImportDialog<Result extends ImportResult>({
  file,
  onFile,
  formats,
  ...review
}: Props<Result>): ReactNode {
  const choose = (label: string): ReactNode => (
    <FileButton onChange={(chosen) => chosen && onFile(chosen)}>
      {(button) => (
        <Button {...button} variant="default">
          {label}
        </Button>
      )}
    </FileButton>
  );
  return (
    <Modal
      opened
      onClose={review.onClose}
      title={`Import ${file?.name ?? `${review.kind}s`}`}
      size={file ? 1080 : 520}
      closeOnClickOutside={!file}
    >
      {file ? (
        <ImportReview
          key={`${file.name} ${file.lastModified}`}
          {...review}
          file={file}
          chooseAnother={choose('Choose another file')}
        />
      ) : (
        <Paper bd="1px dashed var(--mantine-color-default-border)" bg="var(--surface-sunken)">
          <Empty
            icon={<IconFileUpload />}
            title="Drop a file here"
            description={`${formats} You will see ${review.kind === 'device' ? 'what would change' : 'it on a map'} before anything is saved.`}
          >
            {choose('Choose a file')}
          </Empty>
        </Paper>
      )}
    </Modal>
  );
}
