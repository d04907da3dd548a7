'use client';
import {
  Box,
  Button,
  type ButtonProps,
  CloseButton,
  type ElementProps,
  Group,
  Stack,
  Switch,
} from '@mantine/core';
import { IconPlus } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import { useFieldArray, useFormContext, useWatch } from 'react-hook-form';

export function AddButton(props: ButtonProps & ElementProps<'button'>): ReactNode {
  return (
    <Button
      variant="subtle"
      size="compact-sm"
      fz="sm"
      w="fit-content"
      leftSection={<IconPlus size={14} />}
      {...props}
    />
  );
}

/** Inputs side by side that share the width, and wrap when it runs out. */
export function FieldRow({ children }: { children: ReactNode }): ReactNode {
  const columns = 'repeat(auto-fit, minmax(min(180px, 100%), 1fr))';
  return (
    <Box
      display="grid"
      style={{ gap: 'var(--mantine-spacing-sm)', gridTemplateColumns: columns, alignItems: 'start' }}
    >
      {children}
    </Box>
  );
}

interface RemovableProps {
  /** "date range", for the button's name. */
  kind: string;
  /** For an item that holds others: it has no fill, so that they stand out. */
  isGroup?: boolean;
  onRemove: () => void;
  children: ReactNode;
}

export function Removable({ kind, isGroup, onRemove, children }: RemovableProps): ReactNode {
  return (
    <Group
      gap={6}
      p="sm"
      pr={6}
      align="flex-start"
      wrap="nowrap"
      bg={isGroup ? undefined : 'var(--surface-sunken)'}
      bd="var(--hairline)"
      bdrs="md"
    >
      <Stack gap="sm" flex={1} miw={0}>
        {children}
      </Stack>
      <CloseButton aria-label={`Remove ${kind}`} onClick={onRemove} />
    </Group>
  );
}

interface ListProps {
  name: string;
  kind: string;
  /** What a new item starts as, with every field present. */
  blank: object;
  children: (name: string) => ReactNode;
}

/** A list in the form of the nearest FormProvider, whose items can be added and removed. */
export function FieldList({ name, kind, blank, children }: ListProps): ReactNode {
  const { fields, append, remove } = useFieldArray({ name });
  return (
    <Stack gap="xs">
      {fields.map(({ id }, index) => (
        <Removable key={id} kind={kind} onRemove={() => remove(index)}>
          {children(`${name}.${index}`)}
        </Removable>
      ))}
      <AddButton onClick={() => append(blank, { shouldFocus: false })}>Add {kind}</AddButton>
    </Stack>
  );
}

/** A group of fields that is null in the form until it is switched on. */
export function OptionalFields(props: {
  name: string;
  label: string;
  start: object;
  children: ReactNode;
}): ReactNode {
  const { name, label, start, children } = props;
  const { setValue, clearErrors } = useFormContext();
  const isOn = Boolean(useWatch({ name }));
  function toggle(): void {
    clearErrors(name);
    setValue(name, isOn ? null : { ...start }, { shouldDirty: true });
  }
  return (
    <>
      <Switch label={label} checked={isOn} onChange={toggle} />
      {isOn && (
        <Stack gap="sm" pl={{ sm: 48 }}>
          {children}
        </Stack>
      )}
    </>
  );
}
