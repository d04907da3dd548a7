'use client';
import { Group, type GroupProps, Text } from '@mantine/core';
import type { CSSProperties, ReactNode } from 'react';
import { useBranding, useHasLetterhead } from '@/lib/client/branding';
import { BACKDROPS, DEFAULT_BRANDING, fitLogo, isWide } from '@/lib/model/branding/defaults';
import { markUrlOf } from '@/lib/model/branding/mark';
import type { Branding } from '@/lib/model/branding/schemas';

interface Props {
  height: number;
  mostWidth?: number;
  /** In place of the installation's, for a preview. */
  branding?: Branding;
}

/** The backdrop shows only in the theme that would hide the logo, and takes no room. */
function standing(backdrop: 'light' | 'dark', height: number): CSSProperties {
  const pair = backdrop === 'light' ? ['transparent', BACKDROPS.light] : [BACKDROPS.dark, 'transparent'];
  const color = `light-dark(${pair.join()})`;
  return {
    background: color,
    boxShadow: `0 0 0 ${Math.round(height / 6)}px ${color}`,
    printColorAdjust: 'exact',
  };
}

/** The installation's logo, or the product's mark in the accent colour. `isNamed` where its name stands beside it. */
export function Logo({
  height,
  mostWidth = 6 * height,
  branding,
  isNamed,
}: Props & { isNamed?: boolean }): ReactNode {
  const installed = useBranding();
  const shown = branding ?? installed;
  const { name, accentColor, logo } = shown;
  const alt = isNamed ? '' : name;
  if (!logo) {
    // A page as it was built cannot know the accent, but the server does.
    const src = shown === DEFAULT_BRANDING ? '/logo.svg' : markUrlOf(accentColor);
    return <img src={src} alt={alt} width={height} height={height} />;
  }
  const style = { flex: 'none', borderRadius: 2, ...(logo.backdrop && standing(logo.backdrop, height)) };
  return <img src={logo.url} alt={alt} {...fitLogo(logo, mostWidth, height)} style={style} />;
}

/** The logo, with the name unless the logo is wide enough to spell it. Nothing while both are the defaults. */
export function Letterhead({ height, mostWidth, branding, ...layout }: Props & GroupProps): ReactNode {
  const [installed, hasLetterhead] = [useBranding(), useHasLetterhead()];
  if (!branding && !hasLetterhead) return null;
  const { name, logo } = branding ?? installed;
  return (
    <Group gap={Math.max(6, height / 3)} wrap="nowrap" miw={0} {...layout}>
      <Logo height={height} mostWidth={mostWidth} branding={branding} isNamed={!isWide(logo)} />
      {!isWide(logo) && (
        <Text fz={Math.max(12, Math.round(height * 0.6))} fw={600} lh={1.3} truncate>
          {name}
        </Text>
      )}
    </Group>
  );
}
