import type { Feature } from '../feature';

export const keysFeature = { routes: [] } satisfies Feature;
