'use client';
import { ColorInput, ColorSwatch, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { DEFAULT_PALETTE, paletteOf } from '@/lib/model/branding/palette';
import { useField } from '../ui/fields';

function Note({ color, children }: { color: string; children: ReactNode }): ReactNode {
  return (
    <Group gap={8} wrap="nowrap" align="flex-start">
      <ColorSwatch color={color} size={14} mt={2} flex="none" />
      <Text size="xs">{children}</Text>
    </Group>
  );
}

/** `color` is the last whole colour that was typed. */
export function AccentField({ color }: { color: string }): ReactNode {
  const field = useField('accentColor');
  const palette = paletteOf(color);
  const { accent, data, dark, isLikeStatus } = palette;
  return (
    <Stack gap={8}>
      <ColorInput label="Accent colour" maw={200} withEyeDropper={false} fixOnBlur={false} {...field} />
      <Stack gap={4} role="status">
        {accent[6] !== color && (
          <Note color={accent[6]}>
            Darkened to {accent[6]} for buttons and links, so that text stays readable.
          </Note>
        )}
        {palette !== DEFAULT_PALETTE && accent[4] !== color && (
          <Note color={accent[4]}>
            Lightened in the dark theme, to {accent[4]} for links
            {accent[6] === color && dark.filled !== color && ` and ${dark.filled} for buttons`}.
          </Note>
        )}
        {isLikeStatus && (
          <Note color={data[6]}>
            Maps, counts and charts are blue, since this colour could be taken for a status such as full or
            empty.
          </Note>
        )}
      </Stack>
    </Stack>
  );
}
