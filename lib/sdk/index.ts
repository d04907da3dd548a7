export type { ContextualPage } from '../engine/campaigns/page';
export type { ZoneCircle } from '../engine/nearest-zones';
export type { Delivery } from '../model/action';
export type { Sighting } from '../model/position';
export { browserLocation, browserNotifier, memoryStorage } from './defaults';
export { HereaboutsError } from './error';
export { Hereabouts } from './hereabouts';
export { newDeviceToken } from './random';
export type * from './types';
