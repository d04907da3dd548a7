import { DEFAULT_LOCALE, isLocale } from '../model/locale';

/** The browser's. Pages are prerendered without one, so nothing written by it may show before data has come. */
export const LOCALE =
  (typeof window === 'undefined' ? undefined : navigator.languages.find(isLocale)) ?? DEFAULT_LOCALE;

export function numberFormat(options: Intl.NumberFormatOptions): Intl.NumberFormat {
  return new Intl.NumberFormat(LOCALE, { ...options, numberingSystem: 'latn' });
}

const markOf = (type: string): string | undefined =>
  numberFormat({})
    .formatToParts(12_345.6)
    .find((part) => part.type === type)?.value;

export const DECIMAL_MARK = markOf('decimal') ?? '.';
export const GROUP_MARK = markOf('group') ?? ',';
