import { point, position } from '../../support/places';
import { expect, test } from '../support/fixtures';
import { NEAR_ORIGIN, clickMap } from '../support/map';
import { addPerson, become, button, goTo, pick } from '../support/people';

const outline = [point(-150, -150), point(150, -150), point(150, 150), point(-150, 150), point(-150, -150)];
const PLAN = {
  type: 'FeatureCollection',
  features: ['0', '1'].map((level) => ({
    type: 'Feature',
    properties: { level },
    geometry: { type: 'Polygon', coordinates: [outline] },
  })),
};

async function drawHall(page, name, floor) {
  await pick(page, page.getByRole('button', { name: /^Floor:/ }), floor);
  await button(page, 'Circle').click();
  await clickMap(page, point(0, 0), point(60, 0));
  await page.getByLabel('Name', { exact: true }).fill(name);
  await page.getByRole('button', { name: /^Details/ }).click();
  await page.getByLabel('Capacity').fill('20');
  await button(page, 'Save zone').click();
  await expect(page.getByRole('list', { name: 'Zones' })).toContainText(name);
}

test('an operator sets up a two-floor venue and is alerted when a hall passes 90%', async ({
  page,
  app,
  admin,
}) => {
  await become(page, await addPerson(admin, 'operator', { name: 'Operator', appIds: [app.id] }));
  await app.open(`/zones?${NEAR_ORIGIN}`);
  await page.getByRole('link', { name: 'Venues' }).click();
  await button(page, 'New venue').click();
  await page.getByLabel('Name', { exact: true }).fill('Corn Exchange');
  await page.locator('input[type=file]').setInputFiles({
    name: 'plan.geojson',
    mimeType: 'application/geo+json',
    buffer: Buffer.from(JSON.stringify(PLAN)),
  });
  await expect(page.getByRole('group', { name: 'Floor 1' })).toBeVisible();
  await button(page, 'Save venue').click();
  await page.getByRole('link', { name: 'Draw its zones' }).click();
  await page.waitForURL(/\/zones/);
  await drawHall(page, 'Lower hall', 'Ground floor');
  await drawHall(page, 'Upper hall', 'Floor 1');

  await goTo(page, 'Live');
  await expect(button(page, 'Floor: Floor 1')).toBeVisible();

  await goTo(page, 'Alerts');
  await page.getByRole('tab', { name: 'Rules' }).click();
  await pick(page, button(page, 'Add a rule'), 'Over capacity');
  await page.getByRole('textbox', { name: 'Limit' }).fill('90');
  await button(page, 'Add to the rules').click();
  await button(page, 'Save rules').click();
  await expect(page.getByText('Version 1 is in force')).toBeVisible();

  await goTo(page, 'Live');
  const arrive = (group, count, floor) =>
    app.post('/positions', {
      positions: Array.from({ length: count }, (_, index) =>
        position(`${group}-${index}`, 0, undefined, { floor }),
      ),
    });
  await arrive('downstairs', 5, 0);
  await arrive('upstairs', 17, 1);
  await expect(page.getByRole('row', { name: /Upper hall/ })).toContainText('17');
  await arrive('late', 2, 1);
  const toast = page.getByRole('region', { name: 'New alerts' });
  await expect(toast).toContainText(/Upper hall is 9[05]% full/);

  await toast.getByRole('link', { name: 'See incidents' }).click();
  const alerts = page.getByRole('list', { name: 'Incidents' }).getByRole('listitem');
  await expect(alerts).toHaveCount(1);
  await button(alerts, 'Acknowledge').click();
  await page.getByLabel('Note').fill('Closed the stairs');
  await button(page.getByRole('dialog'), 'Acknowledge').click();
  await expect(alerts).toContainText(/by Operator.*Closed the stairs/);
});
