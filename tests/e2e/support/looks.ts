import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';
import { mapSettled } from './map';

/** Runs `look(scheme)` with the page in the dark theme, then in the light. */
async function inBothThemes(page, look) {
  for (const colorScheme of ['dark', 'light']) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-mantine-color-scheme', colorScheme);
    if (await page.locator('[data-map]').count()) await mapSettled(page);
    await look(colorScheme);
  }
}

/** Saves `PREFIX-light.png` and `PREFIX-dark.png`. */
export function screenshots(page, prefix) {
  return inBothThemes(page, (scheme) =>
    page.screenshot({ path: `${prefix}-${scheme}.png`, animations: 'disabled' }),
  );
}

export async function expectAccessible(page) {
  const { violations } = await new AxeBuilder({ page }).withTags(['wcag2a', 'wcag2aa', 'wcag21aa']).analyze();
  expect.soft(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
}
