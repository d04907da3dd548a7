import {
  type AddressMatch,
  lookUpResultSchema,
  lookUpSchema,
  placementsSchema,
} from '../../../model/address';
import type { Db } from '../../platform/db/database';
import { routeNeeding } from '../../platform/http/route';
import { Problem } from '../../platform/problem';
import { judgeMatch } from './judge-match';
import { type Geocoder, NO_GEOCODER } from './photon';
import { keepMatch, placeByHand, recallAddresses } from './store';

/** Short calls are what give a caller progress, and a way to stop. */
const WORK_MS = 1_000;

const route = routeNeeding<{ db: Db; geocoder: Geocoder | null }>();

const lookUp = route(
  'POST /addresses/look-up',
  {
    summary: 'Find the addresses of a store list, for its import to use',
    permission: 'zones:write',
    body: lookUpSchema,
    reply: lookUpResultSchema,
  },
  async ({ appId, body }, { db, geocoder }) => {
    if (!geocoder) throw new Problem(409, NO_GEOCODER);
    const recall = await recallAddresses(db, appId, body.addresses);
    const endsAt = Date.now() + WORK_MS;
    const items: AddressMatch[] = [];
    for (const address of body.addresses) {
      const known = recall(address);
      if (known) {
        items.push({ address, ...known });
        continue;
      }
      const candidates = Date.now() < endsAt && (await geocoder.search(address));
      if (!candidates) break;
      const match = judgeMatch(address, candidates);
      await keepMatch(db, appId, match);
      items.push(match);
    }
    return { items, retryAfterSeconds: items.length < body.addresses.length ? geocoder.secondsToWait : 0 };
  },
);

const place = route(
  'PUT /addresses',
  {
    summary: 'Say where addresses are, which settles any doubt about them',
    permission: 'zones:write',
    body: placementsSchema,
  },
  ({ appId, body }, { db }) => placeByHand(db, appId, body.items),
);

export const addressRoutes = [lookUp, place];
