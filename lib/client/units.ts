// Everything is held in metres. These are the units that it is shown and typed in.

import { DECIMAL_MARK, LOCALE, numberFormat } from './locale';

export type UnitSystem = 'metric' | 'imperial';

export interface Unit {
  symbol: string;
  /** In metres, square metres or metres a second. */
  size: number;
}

interface Units extends Record<'short' | 'long' | 'smallArea' | 'largeArea' | 'speed', Unit> {
  /** How many of the short unit are better written in the long one. */
  longFrom: number;
}

const FOOT = 0.3048;
const MILE = 1_609.344;

const SYSTEMS: Record<UnitSystem, Units> = {
  metric: {
    short: { symbol: 'm', size: 1 },
    long: { symbol: 'km', size: 1_000 },
    longFrom: 1_000,
    smallArea: { symbol: 'm²', size: 1 },
    largeArea: { symbol: 'km²', size: 1e6 },
    speed: { symbol: 'km/h', size: 1 / 3.6 },
  },
  imperial: {
    short: { symbol: 'ft', size: FOOT },
    long: { symbol: 'mi', size: MILE },
    longFrom: 2_640,
    smallArea: { symbol: 'sq ft', size: FOOT ** 2 },
    largeArea: { symbol: 'sq mi', size: MILE ** 2 },
    speed: { symbol: 'mph', size: MILE / 3_600 },
  },
};

const STORAGE_KEY = 'hereabouts-units';

function firstSystem(): UnitSystem {
  try {
    const stored = localStorage.getItem(STORAGE_KEY);
    if (stored === 'metric' || stored === 'imperial') return stored;
  } catch {
    // There is no storage while prerendering, or in some frames.
  }
  return ['US', 'LR', 'MM'].includes(new Intl.Locale(LOCALE).maximize().region ?? '') ? 'imperial' : 'metric';
}

let system: UnitSystem | undefined;

export const unitSystem = (): UnitSystem => (system ??= firstSystem());
export const units = (): Units => SYSTEMS[unitSystem()];

/** What is already on screen is not written again, so offer this only on a page that shows no distance. */
export function chooseUnitSystem(next: UnitSystem): void {
  system = next;
  localStorage.setItem(STORAGE_KEY, next);
}

const typable = numberFormat({ maximumFractionDigits: 2, useGrouping: false });

/** "328.08": a distance in the reader's short unit, for a box that `readDistance` reads. */
export function writeDistance(meters: number): string {
  return typable.format(meters / units().short.size);
}

const LENGTHS: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1_000],
  [/^(ft|feet|foot)$/, FOOT],
  [/^(yd|yards?)$/, 3 * FOOT],
  [/^(mi|miles?)$/, MILE],
];

/** Metres from "150", "1,500 ft" or "0.5 mi"; null if it is no distance. With no unit, it is in the reader's. */
export function readDistance(text: string): number | null {
  const [, digits = '', name] = /^([\d.,]+)([a-z]*)$/.exec(text.replace(/\s/g, '').toLowerCase()) ?? [];
  const group = DECIMAL_MARK === ',' ? '.' : ',';
  const isGrouped = new RegExp(`^[1-9]\\d{0,2}([${group}]\\d{3})+([${DECIMAL_MARK}]\\d+)?$`).test(digits);
  const amount = Number((isGrouped ? digits.replaceAll(group, '') : digits).replace(',', '.'));
  const size = name ? LENGTHS.find(([pattern]) => pattern.test(name))?.[1] : units().short.size;
  return size && amount > 0 ? fromUnit(amount, size) : null;
}

/** Without the dust that multiplying leaves: 500 ft is 152.4 m, not 152.40000000000001. */
export function fromUnit(amount: number, size: number): number {
  return Number((amount * size).toPrecision(14));
}
