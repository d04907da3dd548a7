import type { Feature } from '../feature';

export const liveFeature = { routes: [] } satisfies Feature;
