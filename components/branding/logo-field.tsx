'use client';
import { Button, FileButton, Group, Input } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import { useField } from '../ui/fields';
import { MOST_FILE_MEGABYTES, readLogo } from './read-logo';

export function LogoField(): ReactNode {
  const { value, error, onChange } = useField('logo');
  const forgetFile = useRef<() => void>(null);
  const read = useMutation({
    mutationFn: readLogo,
    onSuccess: (logo) => onChange(logo),
    onSettled: () => forgetFile.current?.(),
  });
  function remove(): void {
    read.reset();
    onChange(null);
  }
  return (
    <Input.Wrapper
      label="Logo"
      labelElement="div"
      description={`PNG, JPEG, WebP or SVG, up to ${MOST_FILE_MEGABYTES} MB. A wide logo stands in for the name; a square one stands beside it.`}
      error={read.error?.message ?? error}
      errorProps={{ role: 'alert' }}
    >
      <Group gap="xs" mb={5}>
        <FileButton
          accept="image/png,image/jpeg,image/webp,image/svg+xml"
          resetRef={forgetFile}
          onChange={(file) => file && read.mutate(file)}
        >
          {(props) => (
            <Button
              variant="default"
              leftSection={<IconUpload size={15} />}
              loading={read.isPending}
              {...props}
            >
              {value ? 'Replace the logo' : 'Upload a logo'}
            </Button>
          )}
        </FileButton>
        {value && (
          <Button variant="subtle" color="gray" onClick={remove}>
            Remove
          </Button>
        )}
      </Group>
    </Input.Wrapper>
  );
}
