/** For a reader who names none. */
export const DEFAULT_LOCALE = 'en-GB';

export function isLocale(tag: string): boolean {
  try {
    return Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0;
  } catch {
    return false;
  }
}

// Building a formatter is slow enough to show in a long list.
const formats = new Map<string, Intl.DateTimeFormat>();

/** Callers name the locale, so there is no end to how many there could be. */
const MOST_FORMATS = 2_000;

/** Writes times as this locale does, but in the digits and calendar of the English around them. */
export function timeFormat(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options);
  let format = formats.get(key);
  if (!format) {
    // "09:05", but "9:05 AM".
    const { hour12 } = new Intl.DateTimeFormat(locale, { hour: 'numeric' }).resolvedOptions();
    const hour = options.hour && (hour12 ? 'numeric' : '2-digit');
    format = new Intl.DateTimeFormat(locale, {
      ...options,
      hour,
      numberingSystem: 'latn',
      calendar: 'gregory',
    });
    if (formats.size >= MOST_FORMATS) formats.clear();
    formats.set(key, format);
  }
  return format;
}

export const DAY_PARTS = { day: 'numeric', month: 'short' } as const;
export const DATE_PARTS = { ...DAY_PARTS, year: 'numeric' } as const;
export const CLOCK_PARTS = { hour: 'numeric', minute: '2-digit' } as const;
