import type { Feature } from '../feature';

export const alertsFeature = { routes: [] } satisfies Feature;
