'use client';
import type { ReactNode } from 'react';
import { SelectField, TextField, TimeZoneField } from '../ui/fields';

const ENVIRONMENTS = [
  { value: 'production', label: 'Production' },
  { value: 'sandbox', label: 'Sandbox, for trying things out' },
];

/** What is asked of a new app, and can be changed later. */
export function IdentityFields({ hasPackageName }: { hasPackageName?: boolean }): ReactNode {
  return (
    <>
      <TextField name="name" label="Name" placeholder="Summer festival" data-autofocus />
      <TimeZoneField name="timeZone" label="Time zone" />
      <SelectField name="environment" label="Environment" data={ENVIRONMENTS} />
      <TextField
        name="packageName"
        nullable
        disabled={hasPackageName}
        label={hasPackageName ? 'Package name' : 'Package name (optional)'}
        placeholder="com.example.festival"
        description="Your mobile app’s identifier. It cannot be changed once set."
      />
    </>
  );
}
