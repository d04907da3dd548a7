'use client';
import { Button, FileButton, Group, Input, TextInput } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useId, useRef } from 'react';
import type { ReplyOf } from '@/lib/client/api';
import { useApiUrl } from '@/lib/client/queries';
import { upload } from '@/lib/client/upload';
import { useField } from '../ui/fields';
import { isPlainHttp } from './message-image';

/** An image's address, typed or got by uploading a file. */
export function ImageField({ name }: { name: string }): ReactNode {
  const id = useId();
  const { error, ...field } = useField(name);
  const urlOf = useApiUrl();
  const forgetFile = useRef<() => void>(null);
  const send = useMutation({
    mutationFn: (file: File) => upload<ReplyOf<'POST /images'>>(urlOf('POST /images'), file, () => undefined),
    onSuccess: ({ url }) => field.onChange(url),
    onSettled: () => forgetFile.current?.(),
  });
  const problem = send.error?.message ?? error;
  return (
    <Input.Wrapper
      id={id}
      label="Image"
      description={
        isPlainHttp(field.value ?? '')
          ? 'Most phones refuse an image at an http address, even if it shows here. Use an https one.'
          : 'PNG, JPEG or WebP, up to 1 MB. Not every phone shows it.'
      }
      error={problem}
    >
      <Group gap={6} wrap="nowrap" my={5}>
        <FileButton
          accept="image/png,image/jpeg,image/webp"
          resetRef={forgetFile}
          onChange={(file) => file && send.mutate(file)}
        >
          {(props) => (
            <Button
              variant="default"
              flex="none"
              leftSection={<IconUpload size={15} />}
              loading={send.isPending}
              {...props}
            >
              Upload
            </Button>
          )}
        </FileButton>
        <TextInput
          id={id}
          flex={1}
          placeholder="Or an address: https://"
          error={Boolean(problem)}
          {...field}
          value={field.value ?? ''}
          onChange={(event) => {
            send.reset();
            field.onChange(event);
          }}
        />
      </Group>
    </Input.Wrapper>
  );
}
