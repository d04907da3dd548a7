import type { Feature } from '../feature';

export const transferFeature = { routes: [] } satisfies Feature;
