import type { Feature } from '../feature';

export const venuesFeature = { routes: [] } satisfies Feature;
