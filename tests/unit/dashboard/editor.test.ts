import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  chooseTool,
  duplicate,
  openFences,
  point as pointAt,
  redo,
  remove,
  undo,
} from '@/components/zones/draw/actions';
import { COMMANDS, commandFor } from '@/components/zones/draw/commands';
import { finishPath, sketchOf } from '@/components/zones/draw/draw-mode';
import { isTooSmallForGps, measure } from '@/components/zones/draw/measure';
import { problemWith } from '@/components/zones/draw/commit';
import { EMPTY_EDITOR } from '@/components/zones/draw/state';
import { readPaths, writePaths } from '@/components/zones/typed-paths';
import { covers, toShape } from '@/lib/geo/shape';
import { distanceMeters } from '@/lib/geo/sphere';
import { circle, point } from '../../support/places';

// A pixel is about 1.5 m.
const EMPTY = { ...EMPTY_EDITOR, screen: { zoom: 15, bounds: [...point(-600, -600), ...point(600, 600)] } };
const SQUARE = [point(0, 0), point(200, 0), point(200, 200), point(0, 200)];
const polygon = (corners = SQUARE) => ({ type: 'polygon', rings: [[...corners, corners[0]]] });
const editing = (...fences) => openFences(EMPTY, fences);

const send = (state, events, neighbours) =>
  events.reduce((next, [phase, at]) => pointAt(next, { phase, at }, neighbours), state);
const click = (state, places, neighbours) =>
  send(
    state,
    places.flatMap((at) => [
      ['move', at],
      ['down', at],
      ['click', at],
    ]),
    neighbours,
  );
const drag = (state, from, to, neighbours) =>
  send(
    state,
    [
      ['down', from],
      ['drag', to],
      ['up', to],
    ],
    neighbours,
  );
const draw = (tool, places, state = EMPTY, neighbours) => click(chooseTool(state, tool), places, neighbours);

describe('drawing', () => {
  test('two clicks and one drag make the same circle', () => {
    const clicked = draw('circle', [point(), point(100)]);
    expect(clicked).toMatchObject({ fences: [circle()], tool: 'select', selected: 0 });
    expect(drag(chooseTool(EMPTY, 'circle'), point(), point(100)).fences).toEqual(clicked.fences);
  });

  test('the size of a shape is known while it is being drawn', () => {
    const sizeOf = (tool, places, to) => measure(sketchOf(send(draw(tool, places), [['move', to]])));
    expect(sizeOf('circle', [point()], point(100))).toBe('100 m radius · 31,416 m²');
    expect(sizeOf('geoline', [point(), point(900)], point(900, 600))).toBe('1.5 km long');
    expect(sizeOf('rectangle', [point()], point(200, 50))).toBe('200 m × 50 m · 10,000 m²');
  });

  test('a double click ends a Geoline without repeating its last point', () => {
    expect(draw('geoline', [point(), point(100), point(100)]).fences).toEqual([
      { type: 'geoline', points: [point(), point(100)] },
    ]);
  });

  test('longitudes from a wrapped copy of the world are normalised, and a rectangle can span 180°', () => {
    expect(
      draw('rectangle', [
        [539, -18],
        [541, -17],
      ]).fences,
    ).toEqual([{ type: 'rectangle', southWest: [179, -18], northEast: [-179, -17] }]);
  });

  test('a polygon that crosses itself is refused at the crossing, and its points are kept', () => {
    const state = finishPath(draw('polygon', [SQUARE[0], SQUARE[2], SQUARE[1], SQUARE[3]]));
    expect(state.fences).toEqual([]);
    expect(state.points).toHaveLength(4);
    expect(distanceMeters(...state.refusal.at, ...point(100, 100))).toBeLessThan(0.1);
  });

  test('a hole is cut from the rectangle around it, and refused outside any', () => {
    const start = editing({ type: 'rectangle', southWest: SQUARE[0], northEast: SQUARE[2] });
    const [holed] = finishPath(draw('hole', [point(50, 50), point(150, 50), point(100, 150)], start)).fences;
    expect([point(100, 80), point(20, 20)].map((at) => covers(toShape(holed), ...at))).toEqual([false, true]);
    expect(
      finishPath(draw('hole', [point(50, 50), point(350, 50), point(100, 150)], start)).refusal.reason,
    ).toMatch(/wholly inside/);
  });

  test('a point snaps exactly to a neighbour’s corner, or onto its edge, unless snapping is off', () => {
    const near = [point(205, 205), point(104, 206)];
    const [corner, edge] = draw('polygon', near, EMPTY, [polygon()]).points;
    expect(corner).toEqual(SQUARE[2]);
    expect(distanceMeters(...edge, ...point(104, 200))).toBeLessThan(0.1);
    expect(draw('polygon', near, { ...EMPTY, snapping: false }, [polygon()]).points).toEqual(near);
  });

  test('a fence narrower than GPS can tell is flagged', () => {
    expect([circle(0, 0, 10), circle(0, 0, 15)].map(isTooSmallForGps)).toEqual([true, false]);
  });
});

describe('editing', () => {
  test('a circle stays a circle when its rim or its body is dragged', () => {
    expect(drag(editing(circle()), point(100), point(250)).fences).toEqual([circle(0, 0, 250)]);
    const [moved] = drag(editing(circle()), point(40, 40), point(140, 40)).fences;
    expect(moved.radiusMeters).toBe(100);
    expect(distanceMeters(...moved.center, ...point(100))).toBeLessThan(0.1);
  });

  test('a rectangle stays a rectangle when a corner is dragged past the opposite one', () => {
    const start = editing({ type: 'rectangle', southWest: SQUARE[0], northEast: SQUARE[2] });
    expect(drag(start, SQUARE[2], point(-80, -90)).fences).toEqual([
      { type: 'rectangle', southWest: point(-80, -90), northEast: SQUARE[0] },
    ]);
  });

  test('dragging a midpoint adds a corner, and Delete takes it out again', () => {
    const added = drag(editing(polygon()), point(100, 0), point(100, -80));
    expect(added.fences).toEqual([polygon(SQUARE.toSpliced(1, 0, point(100, -80)))]);
    expect(remove(added).fences).toEqual([polygon()]);
  });

  test('a triangle keeps its three corners', () => {
    const triangle = polygon(SQUARE.slice(0, 3));
    expect(remove(click(editing(triangle), [SQUARE[0]]))).toMatchObject({
      fences: [triangle],
      refusal: { reason: 'A polygon needs at least three corners' },
    });
  });

  test('a drag that would make the outline cross itself changes nothing', () => {
    const state = drag(editing(polygon()), SQUARE[0], point(300, 100));
    expect(state).toMatchObject({
      fences: [polygon()],
      past: [],
      refusal: { reason: expect.stringMatching(/crosses itself/) },
    });
  });

  test('a duplicate is a second fence beside the first, and is the one selected', () => {
    const { fences, selected } = duplicate(editing(circle()));
    expect(selected).toBe(1);
    expect(distanceMeters(...fences[1].center, ...point())).toBeGreaterThan(10);
  });

  test('typing over one corner leaves the others unrounded, and a bad line is named', () => {
    const lines = writePaths([SQUARE]).split('\n');
    expect(readPaths(lines.with(0, '51.4, -0.2').join('\n'), [SQUARE])).toEqual([
      SQUARE.with(0, [-0.2, 51.4]),
    ]);
    expect(readPaths(lines.with(2, 'north').join('\n'), [SQUARE])).toMatch(/^Line 3/);
  });

  test('shortcuts are found whatever the case, and only with their own modifiers', () => {
    expect(commandFor({ key: 'Z', metaKey: true, shiftKey: true }).label).toBe('Redo');
    expect(commandFor({ key: 'c', ctrlKey: true })).toBeUndefined();
  });

  test('whatever is clicked, dragged or pressed, every fence is usable and undo leads back to the start', () => {
    const place = fc
      .tuple(fc.integer({ min: -3, max: 5 }), fc.integer({ min: -3, max: 5 }))
      .map(([x, y]) => point(x * 50, y * 50));
    const step = fc.oneof(
      fc.array(place, { minLength: 1, maxLength: 4 }).map((places) => (state) => click(state, places)),
      fc.tuple(place, place).map(
        ([from, to]) =>
          (state) =>
            drag(state, from, to),
      ),
      fc.constantFrom(...COMMANDS.map(({ run }) => run)),
    );
    const times = (count, change, state) =>
      Array.from({ length: count }).reduce((next) => change(next), state);
    fc.assert(
      fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
        const end = chooseTool(
          steps.reduce((state, next) => next(state), editing(polygon())),
          'select',
        );
        expect(end.fences.map(problemWith).filter(Boolean)).toEqual([]);
        const undone = times(end.past.length, undo, end);
        expect(undone.fences).toEqual([polygon()]);
        expect(times(end.past.length, redo, undone).fences).toEqual(end.fences);
      }),
      { seed: 3, numRuns: 200 },
    );
  });
});
