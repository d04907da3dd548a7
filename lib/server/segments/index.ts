import { segmentInputSchema, segmentPatchSchema, segmentSchema } from '../../model/segment';
import { storeRoutes } from '../config/store-routes';
import type { Feature } from '../feature';
import { segmentStore } from './store';

const { list, create, get, update, remove } = storeRoutes('/segments', segmentStore, {
  write: 'campaigns:write',
  input: segmentInputSchema,
  patch: segmentPatchSchema,
  saved: segmentSchema,
});

export const segmentsFeature = { routes: [list, create, get, update, remove] } satisfies Feature;
