import type { Sighting } from './position';
import type { Activity } from './vocabulary';

export interface Fix {
  time: number;
  lon: number;
  lat: number;
  /** Metres; 0 means exact. */
  accuracy: number;
  speed?: number;
  heading?: number;
  battery?: number;
  floor?: number;
  activity?: Activity;
}

/** What one device noticed at one moment, in the form that the engine takes. Times are epoch milliseconds. */
export interface Observation {
  deviceId: string;
  time: number;
  fix?: Fix;
  sightings?: Sighting[];
}
