import { formatPosition } from '@/lib/client/format';
import { parsePlace } from '@/lib/client/parse-place';
import type { LonLat } from '@/lib/model/fence';

const DIGITS = 6;

/** A point on each line, latitude first, with an empty line before each hole. */
export function writePaths(paths: LonLat[][]): string {
  return paths.map((path) => path.map((point) => formatPosition(point, DIGITS)).join('\n')).join('\n\n');
}

/** The paths, or what is wrong. A line left as `before` wrote it keeps its exact point, unrounded. */
export function readPaths(text: string, before: LonLat[][]): LonLat[][] | string {
  const exact = new Map(before.flat().map((point) => [formatPosition(point, DIGITS), point]));
  const paths: LonLat[][] = [[]];
  for (const [index, line] of text
    .split('\n')
    .map((typed) => typed.trim())
    .entries()) {
    const point = line && (exact.get(line) ?? parsePlace(line));
    if (point === null) return `Line ${index + 1} is not a latitude and a longitude`;
    if (point) paths.at(-1)?.push(point);
    else paths.push([]);
  }
  return paths.filter((path) => path.length > 0);
}
