import type { Feature } from '../feature';

export const backtestsFeature = { routes: [] } satisfies Feature;
