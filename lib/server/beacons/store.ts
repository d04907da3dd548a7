import type { BeaconFields } from '../../model/beacon';
import { Store } from '../config/store';
import { beacons } from './tables';

export const beaconStore = new Store<BeaconFields>({ kind: 'beacon', table: beacons });
