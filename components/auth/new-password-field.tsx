'use client';
import type { ReactNode } from 'react';
import { PasswordField, useField } from '../ui/fields';

export function NewPasswordField({ name, label }: { name: string; label: string }): ReactNode {
  const description = !useField(name).error && 'At least 10 characters.';
  return <PasswordField name={name} label={label} description={description} autoComplete="new-password" />;
}
