'use client';
import type { ReactNode } from 'react';
import { useApiQuery } from '@/lib/client/queries';
import { SECTION_WIDTH } from '../settings/sections';
import { QueryStates } from '../ui/list-states';
import { Page } from '../ui/page';
import { BrandingForm } from './branding-form';

export function BrandingPage(): ReactNode {
  const branding = useApiQuery('GET /branding', { appId: null }, { gcTime: 0 });
  return (
    <Page title="Branding" description="How this server looks, for all its apps." width={SECTION_WIDTH}>
      <QueryStates query={branding}>{(opened) => <BrandingForm opened={opened} />}</QueryStates>
    </Page>
  );
}
