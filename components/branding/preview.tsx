'use client';
import { Box, Group, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { paletteOf } from '@/lib/model/branding/palette';
import type { Branding } from '@/lib/model/branding/schemas';
import { paletteVariables } from '@/lib/model/branding/style-sheet';
import { Letterhead } from '../ui/logo';
import classes from './preview.module.css';

/** A picture of a screen, in a theme that need not be the page's. */
export function Preview({ branding, scheme }: { branding: Branding; scheme: 'light' | 'dark' }): ReactNode {
  return (
    <Box
      role="img"
      aria-label={`Preview in the ${scheme} theme`}
      className={classes.screen}
      data-scheme={scheme}
      __vars={paletteVariables(paletteOf(branding.accentColor), scheme)}
      style={{ colorScheme: scheme }}
    >
      <Letterhead branding={branding} height={22} mostWidth={160} className={classes.top} />
      <div className={classes.body}>
        <Text size="sm" fw={600} truncate>
          Sign in to {branding.name}
        </Text>
        <div className={classes.selected}>A selected row</div>
        <Group gap="sm">
          <span className={classes.button}>A button</span>
          <span className={classes.link}>A link</span>
        </Group>
        <Group gap={6}>
          <span className={classes.count}>128 inside</span>
          <span className={classes.full}>Full</span>
        </Group>
      </div>
    </Box>
  );
}
