import { parseInstant } from '../../model/time';
import { isRecord } from '../files/geojson';

/** A position in any of Google's forms, with its values unchecked. */
export interface TimelinePoint {
  place: unknown;
  time: unknown;
  /** For a stay, when it ended. */
  until?: unknown;
  accuracy?: unknown;
  speed?: unknown;
  heading?: unknown;
  activity?: unknown;
  device?: unknown;
}

/** The value at a path such as `visit.topCandidate`, if there is one. */
export function at(value: unknown, path: string): unknown {
  return path
    .split('.')
    .reduce(
      (inner, key) => (isRecord(inner) || Array.isArray(inner) ? Reflect.get(inner, key) : undefined),
      value,
    );
}

export function listAt(value: unknown, path: string): unknown[] {
  const list = at(value, path);
  return Array.isArray(list) ? list : [];
}

export function instantOf(value: unknown): number | null {
  return typeof value === 'string' || typeof value === 'number' ? parseInstant(value) : null;
}

/** Takeout wrote `timestampMs` until 2022. */
function takeoutTime(value: unknown, path: string): unknown {
  return at(value, path) ?? at(value, `${path}Ms`);
}

/** An entry of Takeout's Records.json. */
function fromRecord(record: unknown): TimelinePoint[] {
  return [
    {
      place: record,
      time: takeoutTime(record, 'timestamp'),
      accuracy: at(record, 'accuracy'),
      speed: at(record, 'velocity'),
      heading: at(record, 'heading'),
      activity: at(record, 'activity.0.activity.0.type'),
      device: at(record, 'deviceTag'),
    },
  ];
}

/** An entry of Takeout's Semantic Location History. A journey's waypoints have no times, so they are left out. */
function fromTimelineObject(object: unknown): TimelinePoint[] {
  const [visit, journey] = [at(object, 'placeVisit'), at(object, 'activitySegment')];
  const [time, until] = ['start', 'end'].map((end) =>
    takeoutTime(visit ?? journey, `duration.${end}Timestamp`),
  );
  const activity = at(journey, 'activityType');
  const path = listAt(visit ?? journey, 'simplifiedRawPath.points').map((point) => ({
    place: point,
    time: takeoutTime(point, 'timestamp'),
    accuracy: at(point, 'accuracyMeters'),
    activity,
  }));
  if (visit) {
    const center = { latE7: at(visit, 'centerLatE7'), lngE7: at(visit, 'centerLngE7') };
    return [
      ...path,
      { place: at(visit, 'location.latitudeE7') === undefined ? center : at(visit, 'location'), time, until },
    ];
  }
  if (!journey) return [];
  return [
    { place: at(journey, 'startLocation'), time, activity },
    ...path,
    { place: at(journey, 'endLocation'), time: until, activity },
  ];
}

/** An entry of a phone's export. Android gives a path's points their times, and an iPhone minutes from the start. */
function fromSegment(segment: unknown): TimelinePoint[] {
  const [time, until] = [at(segment, 'startTime'), at(segment, 'endTime')];
  if (at(segment, 'visit')) return [{ place: at(segment, 'visit.topCandidate.placeLocation'), time, until }];
  if (at(segment, 'activity')) {
    const activity = at(segment, 'activity.topCandidate.type');
    return [
      { place: at(segment, 'activity.start'), time, activity },
      { place: at(segment, 'activity.end'), time: until, activity },
    ];
  }
  return listAt(segment, 'timelinePath').map((step) => {
    const [start, minutes] = [instantOf(time), at(step, 'durationMinutesOffsetFromStartTime')];
    const offset = start && typeof minutes !== 'object' ? start + Number(minutes) * 60_000 : undefined;
    return { place: at(step, 'point'), time: at(step, 'time') ?? offset };
  });
}

/** A raw signal of Android's export or of Takeout's Timeline Edits. Most are Wi-Fi scans and hold no position. */
function fromSignal(signal: unknown): TimelinePoint[] {
  const position = at(signal, 'position') ?? at(signal, 'rawSignal.signal.position');
  if (!position) return [];
  const millimeters = at(position, 'accuracyMm');
  return [
    {
      place: at(position, 'point') ?? position,
      time: at(position, 'timestamp'),
      accuracy: typeof millimeters === 'number' ? millimeters / 1_000 : at(position, 'accuracyMeters'),
      speed: at(position, 'speedMetersPerSecond'),
    },
  ];
}

/** By the name of the list that holds them, with what was measured before what Google inferred. */
export const ENTRY_READERS = {
  locations: fromRecord,
  rawSignals: fromSignal,
  timelineEdits: fromSignal,
  timelineObjects: fromTimelineObject,
  semanticSegments: fromSegment,
};
