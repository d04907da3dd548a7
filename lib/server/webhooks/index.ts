import type { Feature } from '../feature';

export const webhooksFeature = { routes: [] } satisfies Feature;
