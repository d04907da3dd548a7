import type { Path } from '@/lib/model/alert-rules';
import type { LiveZone } from '@/lib/model/live';
import type { Venue } from '@/lib/model/venue';

export type Warning = [Path, string];

/** What the app has. Nothing is said about a part that is not known. */
export interface Surroundings {
  zones?: readonly Pick<LiveZone, 'id' | 'name' | 'capacity' | 'hasOccupancy' | 'venueId' | 'floor'>[];
  venues?: readonly Pick<Venue, 'id' | 'name'>[];
  zoneTags?: readonly string[];
  beaconNames?: readonly string[];
  presenceTimeoutSeconds?: number;
  sendsMail?: boolean;
}

export const under = (prefix: Path, warnings: Warning[]): Warning[] =>
  warnings.map(([path, message]) => [[...prefix, ...path], message]);
