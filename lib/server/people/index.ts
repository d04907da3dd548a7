import type { Feature } from '../feature';

export const peopleFeature = { routes: [] } satisfies Feature;
