import { pathBounds } from '../../geo/path';
import { RowError } from '../file-error';
import { type XmlElement, findAll } from './xml';

const DECIMAL_COMMAS = /^-?\d+,\d+,-?\d+,\d+(,-?\d+(,\d+)?)?$/;
/** In a point, `10,25 50,75` is one position. */
const SPACED_DECIMAL_COMMAS = /^(-?\d+,\d+) (-?\d+,\d+)( -?[\d,]+)?$/;

/** What is not a number stays as NaN, so that the placemark is rejected instead of losing a vertex. */
export function toNumbers(parts: string[]): number[] {
  return parts.map((part) => (part ? Number(part) : NaN));
}

function tuplesOf(shape: XmlElement): string[] {
  const text = findAll(shape, 'coordinates')[0]?.text.trim() ?? '';
  const plain = text.split(/\s+/).join(' ').replace(/ ?, ?/g, ',').replace(/,$/, '');
  if (!plain) return [];
  return (shape.name === 'point' ? plain.replace(SPACED_DECIMAL_COMMAS, '$1,$2') : plain).split(' ');
}

/** A line of one tuple has lost its spaces instead. */
function hasDecimalCommas(shape: XmlElement, tuples: string[]): boolean {
  return (shape.name === 'point' || tuples.length > 1) && tuples.some((tuple) => DECIMAL_COMMAS.test(tuple));
}

/** Numbers with only commas between them, in twos or threes. The wrong grouping mixes the axes, and so sprawls. */
function regroup(numbers: number[]): number[][] {
  const [best, other] = [3, 2]
    .filter((size) => numbers.length % size === 0)
    .map((size) => {
      const points = Array.from({ length: numbers.length / size }, (_, at) =>
        numbers.slice(at * size, at * size + 2),
      );
      const [west, south, east, north] = pathBounds(points.flat());
      return { points, sprawl: east - west + north - south };
    })
    .sort((a, b) => a.sprawl - b.sprawl);
  if (!best)
    throw new RowError(
      'The coordinates have no spaces between their points, and do not fall into twos or threes',
    );
  if (other && other.sprawl < best.sprawl * 2) {
    throw new RowError(
      'The coordinates have no spaces between their points, and could be in twos or in threes',
    );
  }
  return best.points;
}

/** Reads the coordinates of a document's shapes, as scripts and other locales write them too. */
export function coordinateReader(
  document: XmlElement,
  warnings: string[],
): (shape: XmlElement) => number[][] {
  const warn = (text: string): void => void (warnings.includes(text) || warnings.push(text));
  const shapes = findAll(document, 'point', 'linestring', 'linearring');
  const usesCommas = shapes.some((shape) => hasDecimalCommas(shape, tuplesOf(shape)));
  return (shape) => {
    const tuples = tuplesOf(shape);
    if (hasDecimalCommas(shape, tuples) && tuples.every((tuple) => DECIMAL_COMMAS.test(tuple))) {
      warn(
        'Coordinates such as 10,25,50,75 were read as having decimal commas: 10.25, 50.75. Check the places on the map.',
      );
      return tuples.map((tuple) =>
        toNumbers(
          tuple
            .replace(/(\d+),(\d+)/g, '$1.$2')
            .split(',')
            .slice(0, 2),
        ),
      );
    }
    // Where a whole number has no comma, there is no telling 10,25 and 50 from 10 and 25,50.
    if (usesCommas && tuples.some((tuple) => /^-?\d+(,-?\d+){2,}$/.test(tuple))) {
      throw new RowError(
        'The coordinates have decimal commas, and can be read in two ways; write them with points',
      );
    }
    const points = tuples.map((tuple) => toNumbers(tuple.split(',')));
    const longest = points.length === 1 && shape.name !== 'point' ? 3 : 4;
    if (points.every(({ length }) => length <= longest)) return points;
    if (shape.name === 'point')
      throw new RowError('The point has more numbers than a longitude, latitude and height');
    warn('Some coordinates have commas where there should be spaces, and were split into points.');
    return regroup(points.flat());
  };
}
