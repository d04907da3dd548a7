const MOST_BUBBLES = 120;

/** How far a bubble with its name may step down or up, to clear one on another floor or a larger zone's. */
const STEPS = [0, 48, -48, 96, -96];

type Box = [left: number, top: number, right: number, bottom: number];

export interface WantedBubble {
  id: string;
  x: number;
  y: number;
  /** In characters. A percent of 0 has none to show. */
  lengths: { figure: number; percent: number; caption: number };
  /** `wanted` takes room from the bubbles after it. One whose caption is `needed` would mislead without it. */
  caption: 'spare' | 'wanted' | 'needed';
}

export interface PlacedBubble {
  id: string;
  /** Pixels down from its place. */
  step: number;
  hasPercent: boolean;
  hasName: boolean;
  /** All the room that it takes. */
  boxes: Box[];
}

const touches = (a: Box, b: Box): boolean => a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3];

/**
 * Of the bubbles, most important first, those that fit without covering each other. Any room left over goes to
 * their percentages, and then to the names that have none yet.
 */
export function placeBubbles(wanted: readonly WantedBubble[], scale: number): PlacedBubble[] {
  const taken: { id: string; box: Box }[] = [];
  function claim(
    bubble: WantedBubble,
    step: number,
    ...parts: ('figure' | 'percent' | 'caption')[]
  ): boolean {
    const { id, x, y, lengths } = bubble;
    const boxes = parts.map((part): Box => {
      const pill = 15 + 4.2 * lengths.figure + (part === 'percent' ? 4 + 3.6 * lengths.percent : 0);
      const [half, top, bottom] = part === 'caption' ? [4 + 3.1 * lengths.caption, 14, 31] : [pill, -14, 14];
      return [x - half * scale, y + (step + top) * scale, x + half * scale, y + (step + bottom) * scale];
    });
    if (taken.some((other) => other.id !== id && boxes.some((box) => touches(box, other.box)))) return false;
    taken.push(...boxes.map((box) => ({ id, box })));
    return true;
  }
  const spots = [];
  for (const bubble of wanted) {
    const steps = bubble.caption === 'spare' ? [] : STEPS;
    const step = steps.find((tried) => claim(bubble, tried, 'figure', 'caption'));
    if (step !== undefined || (bubble.caption !== 'needed' && claim(bubble, 0, 'figure')))
      spots.push({ bubble, step: step ?? 0, hasName: step !== undefined });
    if (spots.length === MOST_BUBBLES) break;
  }
  return spots
    .map((spot) => ({
      ...spot,
      hasPercent: spot.bubble.lengths.percent > 0 && claim(spot.bubble, spot.step, 'percent'),
    }))
    .map(({ bubble, step, hasPercent, hasName }) => ({
      id: bubble.id,
      step: step * scale,
      hasPercent,
      hasName: hasName || claim(bubble, step, 'caption'),
      boxes: taken.flatMap(({ id, box }) => (id === bubble.id ? [box] : [])),
    }));
}

export function isNearBubble(
  bubbles: readonly PlacedBubble[],
  x: number,
  y: number,
  pixels: number,
): boolean {
  const around: Box = [x - pixels, y - pixels, x + pixels, y + pixels];
  return bubbles.some(({ boxes }) => boxes.some((box) => touches(box, around)));
}
