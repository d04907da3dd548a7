'use client';
import { Button, CloseButton, FileButton, Group, Input, Paper, Slider, Text } from '@mantine/core';
import { IconUpload } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useRef } from 'react';
import { useCan } from '@/lib/client/app-context';
import { errorMessage } from '@/lib/client/errors';
import { type Plan, USUAL_PLAN_OPACITY, type VenueFloor } from '@/lib/model/venue';
import { NumberField, TextField } from '../ui/fields';

interface Props {
  index: number;
  floor: VenueFloor;
  shown: boolean;
  onShow: () => void;
  onUpload: (file: File) => Promise<void>;
  onPlan: (plan: Plan | null) => void;
  onRemove?: () => void;
}

export function FloorCard({ index, floor, shown, onShow, onUpload, onPlan, onRemove }: Props): ReactNode {
  const { plan } = floor;
  const readOnly = !useCan('zones:write');
  const forgetFile = useRef<() => void>(null);
  const upload = useMutation({ mutationFn: onUpload, onSettled: () => forgetFile.current?.() });
  return (
    <Paper
      withBorder
      p="xs"
      role="group"
      aria-label={floor.name}
      style={shown ? { borderColor: 'var(--mantine-primary-color-5)' } : undefined}
      onClick={onShow}
      onFocus={onShow}
    >
      <Group gap={6} wrap="nowrap" align="flex-start">
        <TextField name={`floors.${index}.name`} label="Floor name" size="xs" flex={1} />
        <NumberField name={`floors.${index}.level`} label="Level" size="xs" w={64} />
        {onRemove && <CloseButton size="sm" mt={32} aria-label={`Remove ${floor.name}`} onClick={onRemove} />}
      </Group>
      <Group gap={6} mt={8}>
        <FileButton
          resetRef={forgetFile}
          accept=".png,.jpg,.jpeg,.webp,.geojson,.json"
          onChange={(file) => file && upload.mutate(file)}
        >
          {(button) => (
            <Button
              {...button}
              size="compact-xs"
              h={26}
              variant="default"
              loading={upload.isPending}
              leftSection={<IconUpload size={13} />}
            >
              {floor.plan ? 'Replace plan' : 'Add a plan'}
            </Button>
          )}
        </FileButton>
        {floor.plan && (
          <Button size="compact-xs" h={26} variant="subtle" color="gray" onClick={() => onPlan(null)}>
            Remove plan
          </Button>
        )}
        <Text size="xs" c="dimmed" ml="auto">
          {shown && floor.plan && 'On the map'}
        </Text>
      </Group>
      {plan?.type === 'image' && (
        <Group gap="xs" mt={8} wrap="nowrap">
          <Text size="xs" fw={500}>
            Opacity
          </Text>
          <Slider
            flex={1}
            size="sm"
            min={10}
            step={5}
            disabled={readOnly}
            thumbLabel="Opacity"
            label={(percent) => `${percent}%`}
            value={Math.round(100 * (plan.opacity ?? USUAL_PLAN_OPACITY))}
            onChange={(percent) => onPlan({ ...plan, opacity: percent / 100 })}
          />
        </Group>
      )}
      {upload.error && <Input.Error mt={6}>{errorMessage(upload.error)}</Input.Error>}
    </Paper>
  );
}
