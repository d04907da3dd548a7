import type { Feature } from '../feature';

export const simulationsFeature = { routes: [] } satisfies Feature;
