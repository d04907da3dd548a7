import { campaignInputSchema, campaignPatchSchema, campaignSchema } from '../../model/campaign';
import { storeRoutes } from '../config/store-routes';
import type { Feature } from '../feature';
import { campaignStore } from './store';

const { list, create, get, update, remove } = storeRoutes('/campaigns', campaignStore, {
  write: 'campaigns:write',
  input: campaignInputSchema,
  patch: campaignPatchSchema,
  saved: campaignSchema,
});

export const campaignsFeature = { routes: [list, create, get, update, remove] } satisfies Feature;
