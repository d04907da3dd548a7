import type { Feature } from '../feature';

export const privacyFeature = { routes: [] } satisfies Feature;
