import type { Feature } from '../feature';

export const importsFeature = { routes: [] } satisfies Feature;
