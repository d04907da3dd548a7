import type { Feature } from '../feature';

export const sdkFeature = { routes: [] } satisfies Feature;
