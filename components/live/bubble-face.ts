import { formatCount } from '@/lib/client/format';
import { nameDirection } from '@/lib/model/fence';
import type { LiveZone } from '@/lib/model/live';
import { colorOf, percentOf } from './crowding';
import { type Amount, type Figures, amountOf, figureOf, readingOf } from './reading';

/** What a bubble shows, as plain values, so that it is drawn again only when one changes. */
export interface BubbleFace {
  figure: string;
  /** The figure for a screen reader or a tooltip. */
  words: string;
  percent: string | null;
  color: string;
  source: Amount['source'] | null;
  isStale: boolean;
}

/** Null until the numbers have come. A Geoline's shows its crossings each way. */
export function faceOf(figures: Figures, zone: LiveZone): BubbleFace | null {
  const reading = readingOf(figures, zone);
  if (!reading) return null;
  const { people, source, isStale } = reading;
  if (zone.hasOccupancy) {
    const figure = figureOf(reading);
    return {
      figure,
      words: source === 'devices' ? figure : amountOf(reading),
      percent: people > 0 ? percentOf(zone, people) : null,
      color: colorOf(zone, people),
      source,
      isStale,
    };
  }
  const [, , , , , across = 0, back = 0] = figures.tallies.get(zone.id) ?? [];
  const names = zone.directionNames;
  const words = `${formatCount(across)} ${nameDirection('left_to_right', names)}, ${formatCount(back)} ${nameDirection('right_to_left', names)}`;
  const figure = names && words.length <= 32 ? words : `${formatCount(across)} ⇄ ${formatCount(back)}`;
  return { figure, words, percent: null, color: 'gray', source: null, isStale };
}
