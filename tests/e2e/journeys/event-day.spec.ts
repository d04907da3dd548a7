import { alertRule, when } from '../../support/alert-rules';
import { circle, position } from '../../support/places';
import { runSql } from '../support/database';
import { expect, test } from '../support/fixtures';
import { expectAccessible, expectToFit } from '../support/looks';
import { button, goTo } from '../support/people';

test('an event day: surge, acknowledge, calm, second surge, dead feed, reload', async ({
  app,
  page,
  server,
  problems,
}) => {
  const floors = ['Ground floor', 'Basement'].map((name, index) => ({ name, level: 0 - index }));
  const { id: venueId } = await app.post('/venues', { name: 'Corn Exchange', floors, peoplePerDevice: 5 });
  await app.post('/zones', { name: 'Hall', fences: [circle()], capacity: 20, venueId, floor: 0 });
  await app.post('/zones', { name: 'Cellar', fences: [circle()], venueId, floor: -1 });
  const params = { title: 'Crowding', text: '{{zone_people}} inside', style: 'error', coalescence: 3_600 };
  await app.put('/alert-rules', {
    rules: [alertRule([when('occupancy_percent', 'greaterThan', 100)], params)],
  });
  const move = (ids: string, east: number, floor = 0) =>
    app.post('/positions', { positions: [...ids].map((id) => position(id, east, undefined, { floor })) });
  const live = page.getByRole('region', { name: 'Live' });
  const status = live.getByRole('status').first();
  const toast = page.getByRole('region', { name: 'New alerts' });
  const open = page.getByRole('list', { name: 'Open incidents' });
  const nav = page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'Alerts' });

  await test.step('doors open', async () => {
    await app.open('/live');
    await expect(status).toHaveText('No devices yet');
    await move('ab', 0);
    await move('z', 0, -1);
    await expect(status).toHaveText('Up to date');
    await expect(button(page, 'Hall: ≈10 people')).toContainText(/50%.*Hall/);
    await expect(button(page, 'Cellar: ≈5 people')).toContainText('Basement');
    await expect(page.getByRole('list', { name: 'Totals' })).toContainText(
      /Corn Exchange≈15 people3 devicesheard .*Basement ≈5 people.*Ground floor ≈10 people/,
    );
  });

  await test.step('a surge is acknowledged from its toast, which covers nothing', async () => {
    await move('cde', 0);
    await expect(toast).toContainText('Crowding: Hall 25 inside');
    await move('f', 0);
    await expect(open).toContainText('Peak 30 people (6 devices)');
    await expect(nav).toHaveAccessibleDescription('1 open incident');
    await expect(
      button(page, 'Hall: ≈30 people').getByRole('img', { name: 'Urgent incident' }),
    ).toBeVisible();
    await expectAccessible(page);
    for (const width of [390, 1360]) {
      await expectToFit(page, width);
      const main = await page.getByRole('main').boundingBox();
      expect((await toast.boundingBox()).y).toBeGreaterThanOrEqual(main.y + main.height);
    }
    await button(toast, 'Acknowledge').click();
    await expect(open).toContainText('Acknowledged by Admin');
    await expect(toast).toBeHidden();
  });

  await test.step('calm, and a second surge while coalescence holds its alert', async () => {
    await move('cdef', 500);
    await expect(open).toBeHidden();
    await expect(nav).toHaveText('Alerts');
    // Half a minute passes, and the rules are taken up afresh from what is stored.
    await runSql(
      server,
      `with aged as (update incidents set (started_at, peak_at, ended_at) = (started_at - $2::interval,
         peak_at - $2::interval, ended_at - $2::interval) where app_id = $1)
       update alert_watches set holder = null, leased_until = now() where app_id = $1`,
      [app.id, '31 s'],
    );
    await move('abcde', 0);
    await expect(toast).toContainText('Crowding: Hall');
    await expect(open).toContainText('Peak 25 people');
    expect((await app.get('/alerts')).items).toHaveLength(1);
  });

  await test.step('the feed dies, and a reload shows the same on Live and the wall', async () => {
    // Reading the counts brings the table level with the commit log.
    await app.get('/occupancy');
    await runSql(
      server,
      `update device_positions set (heard_at, arrived_at) = (heard_at - $2::interval, arrived_at - $2::interval)
       where app_id = $1`,
      [app.id, '10 minutes'],
    );
    await expect(status).toHaveText('No devices heard');
    await page.reload();
    await expect(live.getByRole('alert')).toContainText(
      /The server has heard no device since.*10 minutes ago/,
    );
    await expect(button(page, 'Hall: ≈25 people, stale')).toContainText('stale');
    await expect(page.getByRole('row', { name: /Hall/ })).toContainText(/Stale.*heard 10 minutes ago/);
    await expect(toast).toContainText('Crowding: Hall');
    await expect(nav).toHaveAccessibleDescription('1 open incident');
    await button(page, 'Wall mode').click();
    const wall = page.getByRole('dialog', { name: 'Wall mode' });
    await expect(wall).toContainText(
      /No devices heard.*Crowding: Hall.*Not acknowledged.*Hall125%≈25 peopleStale/,
    );
    await button(page, 'Exit wall mode').click();
  });

  await test.step('losing the server is told apart, and the presence timeout does not pass for calm', async () => {
    problems.allow(/ERR_CONNECTION|ERR_INCOMPLETE|ERR_EMPTY|503/);
    await server.stop();
    await expect(status).toHaveText('Connection lost');
    await expect(live.getByRole('alert')).toContainText('This page lost the server');
    await expect(page.getByText('Trying again…')).toBeVisible();
    await goTo(page, 'Campaigns');
    await expect(page.getByText('That page cannot open until the server is back.')).toBeVisible();
    await server.start();
    await app.patch('', { presenceTimeoutSeconds: 1 });
    await expect(button(page, 'Hall: ≈0 people, stale')).toBeVisible();
    await expect(status).toHaveText('No devices heard');
    await expect(toast).toBeHidden();
  });

  await test.step('afterwards: replay, the history and the report', async () => {
    await button(page, 'Replay').click();
    await expect(page.getByRole('button', { name: /^Crowding: Hall, from/ })).toHaveCount(2);
    await goTo(page, 'Alerts');
    const incidents = page.getByRole('list', { name: 'Incidents' }).locator('> li');
    await expect(incidents).toHaveText([/Peak 25 people.*fell silent/, /Peak 30 people.*Ended.*by Admin/]);
    await button(incidents.last(), 'Show its alerts').click();
    await expect(page.getByRole('list', { name: 'Its alerts' })).toContainText('25 inside');
    await expectAccessible(page);
    await page.getByRole('tab', { name: 'Day report' }).click();
    await page.emulateMedia({ media: 'print' });
    await expect(page.getByRole('table', { name: 'Incidents' })).toContainText('fell silent');
    await expect(page.getByRole('table', { name: 'Zones' })).toContainText(/Hall.*≈30 people.*peak at 150%/);
    await expect(page.getByRole('navigation')).toHaveCount(0);
  });
});
