import type { Feature } from '../feature';

export const auditFeature = { routes: [] } satisfies Feature;
