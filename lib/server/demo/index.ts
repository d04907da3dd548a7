import type { Feature } from '../feature';

export const demoFeature = { routes: [] } satisfies Feature;
