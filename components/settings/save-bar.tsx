'use client';
import { Button, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { FormError } from '../ui/fields';
import classes from './settings.module.css';

interface Props {
  label: string;
  saving: boolean;
  notice?: ReactNode;
  onCancel: () => void;
}

/** The foot of a settings form with unsaved changes. */
export function SaveBar({ label, saving, notice, onCancel }: Props): ReactNode {
  return (
    <Stack gap="xs" className={classes.saveBar}>
      <FormError />
      {notice}
      <Group gap="xs">
        <Text size="sm" c="dimmed" mr="auto">
          Not saved yet
        </Text>
        <Button variant="default" onClick={onCancel}>
          Cancel
        </Button>
        <Button type="submit" loading={saving}>
          {label}
        </Button>
      </Group>
    </Stack>
  );
}
