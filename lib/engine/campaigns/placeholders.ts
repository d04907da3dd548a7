import type { DeviceProfile } from '../../model/device';
import { propertyOf } from './device-tests';

const PLACEHOLDER = /\{([^{}|]{1,100})(?:\|([^{}]{0,200}))?\}/g;

/** `{name}` takes the device's property and stays as typed when there is none; `{name|friend}` gives a fallback. */
export function fillPlaceholders(text: string, profile: DeviceProfile): string {
  if (!text.includes('{')) return text;
  return text.replace(PLACEHOLDER, (typed, name: string, fallback?: string) => {
    const value = propertyOf(profile, name.trim());
    if (value === undefined || value === '') return fallback ?? value ?? typed;
    return typeof value === 'object' ? value.date.slice(0, 10) : String(value);
  });
}
