'use client';
import type { ReactNode } from 'react';
import type { DeviceProfile, PropertyValue } from '@/lib/model/device';
import { FieldList } from '../ui/field-list';
import { TextField, useField } from '../ui/fields';
import { PropertyValueInput, isFilled } from './property-value-input';

export interface PropertyRow {
  name: string;
  value: PropertyValue;
}

export function toRows(properties: DeviceProfile['properties']): PropertyRow[] {
  return Object.entries(properties).map(([name, value]) => ({ name, value }));
}

/** Rows that are not complete yet are left out. */
export function fromRows(rows: PropertyRow[]): DeviceProfile['properties'] {
  const complete = rows.filter(({ name, value }) => name.trim() && isFilled(value));
  return Object.fromEntries(complete.map(({ name, value }) => [name.trim(), value]));
}

export function PropertyValueField({ name, label }: { name: string; label?: string }): ReactNode {
  const { value, onChange, error } = useField(name);
  return <PropertyValueInput label={label} value={value ?? ''} onChange={onChange} error={error} />;
}

/** Edits the form's `properties`, a list of `PropertyRow`. */
export function PropertiesField(): ReactNode {
  return (
    <FieldList name="properties" kind="property" blank={{ name: '', value: '' }}>
      {(name) => (
        <>
          <TextField
            name={`${name}.name`}
            aria-label="Property"
            placeholder="Property, such as name"
            maxLength={100}
          />
          <PropertyValueField name={`${name}.value`} />
        </>
      )}
    </FieldList>
  );
}
