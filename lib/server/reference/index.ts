import type { Feature } from '../feature';

export const referenceFeature = { routes: [] } satisfies Feature;
