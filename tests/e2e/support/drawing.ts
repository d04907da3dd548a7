import { expect } from '@playwright/test';
import { distanceMeters } from '@/lib/geo/sphere';
import { point } from '../../support/places';
import { clickMap, dragOnMap } from './map';

const TRIANGLE = [point(-300, -300), point(-100, -300), point(-200, -100), point(-300, -300)];
const LINE = [point(100, -200), point(300, -200)];

/** A pixel is 1.5 m in the `NEAR_ORIGIN` view. */
export function expectNear(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  for (const [index, place] of expected.entries())
    expect(distanceMeters(...actual[index], ...place)).toBeLessThan(4);
}

/** Draws and saves one zone on the Zones page, which must be showing `NEAR_ORIGIN`. */
export async function drawAllFourShapes(page, name) {
  await page.getByRole('button', { name: 'Circle', exact: true }).click();
  await clickMap(page, point(-200, 250), point(-100, 250));
  await page.getByRole('button', { name: 'Rectangle', exact: true }).click();
  await dragOnMap(page, point(300, 350), point(100, 150));
  await page.keyboard.press('p');
  await clickMap(page, ...TRIANGLE);
  await page.keyboard.press('l');
  await clickMap(page, ...LINE);
  await page.keyboard.press('Enter');
  await page.getByLabel('Name', { exact: true }).fill(name);
  await page.getByRole('button', { name: 'Save zone' }).click();
  await expect(page.getByRole('list', { name: 'Zones' })).toContainText('4 fences');
}

export function expectAllFourShapes([circle, rectangle, polygon, geoline]) {
  expectNear([circle.center], [point(-200, 250)]);
  expect(Math.abs(circle.radiusMeters - 100)).toBeLessThan(4);
  expectNear([rectangle.southWest, rectangle.northEast], [point(100, 150), point(300, 350)]);
  expectNear(polygon.rings[0], TRIANGLE);
  expectNear(geoline.points, LINE);
}
