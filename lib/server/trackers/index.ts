import type { Feature } from '../feature';

export const trackersFeature = { routes: [] } satisfies Feature;
