import type { Feature } from '../feature';

export const beaconsFeature = { routes: [] } satisfies Feature;
