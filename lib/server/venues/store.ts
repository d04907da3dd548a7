import type { VenueFields } from '../../model/venue';
import { Store } from '../config/store';
import { venues } from './tables';

export const venueStore = new Store<VenueFields>({ kind: 'venue', table: venues });
