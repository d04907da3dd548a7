import type { Feature } from '../feature';

export const insightsFeature = { routes: [] } satisfies Feature;
