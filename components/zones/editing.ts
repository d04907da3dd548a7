// Everything that only changing a zone needs, gathered so that it is fetched in one piece after the list.
export { RoomLayer } from '../venues/room-layer';
export { BulkActions } from './bulk-actions';
export { DrawHints } from './draw/draw-hints';
export { DrawLayer } from './draw/draw-layer';
export { Toolbar } from './draw/toolbar';
export { ZoneForm } from './zone-form';
export { startingValues } from './zone-values';
