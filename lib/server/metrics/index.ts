import type { Feature } from '../feature';

export const metricsFeature = { routes: [] } satisfies Feature;
