import { readFile } from 'node:fs/promises';
import Papa from 'papaparse';
import { campaignFor, circle, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { button, choose } from './support/people';

const figure = (scope, label: string) => scope.locator(`dt:text-is("${label}") + dd > :first-child`);

/** A card's table and its download both say what the API's rows do. `fields` names the field under each heading. */
async function expectAgreement(page, title: string, rows, fields: Record<string, string>) {
  const card = page.getByRole('region', { name: title, exact: true });
  await expect(card.locator('tbody tr')).toHaveCount(rows.length);
  const download = page.waitForEvent('download');
  await card.getByRole('link', { name: /^Download/ }).click();
  const csv = await readFile(await (await download).path(), 'utf8');
  const { data } = Papa.parse(csv, { header: true, skipEmptyLines: true });
  const headings = await card.locator('th').allInnerTexts();
  for (const [heading, field] of Object.entries(fields)) {
    const expected = rows.map((row) => `${row[field]}`);
    await expect(card.locator(`td:nth-child(${headings.indexOf(heading) + 1})`)).toHaveText(expected);
    expect(data.map((row) => row[field])).toEqual(expected);
  }
}

/** 200 devices enter the gate, and a minute later most of those that were sent the offer enter the café. */
async function runOffer(app) {
  const properties = { state: 'TX' };
  const gate = await app.post('/zones', { name: 'Gate', properties, fences: [circle()] });
  const cafe = await app.post('/zones', { name: '<b>Café</b>', properties, fences: [circle(1_000)] });
  const goal = { type: 'visit', zoneIds: [cafe.id], windowSeconds: 3_600 };
  const campaign = await app.post('/campaigns', campaignFor([gate.id], { goal, holdoutPercent: 30 }));
  const start = Date.now() - 120_000;
  const { actions } = await app.post('/positions', {
    positions: Array.from({ length: 200 }, (_, index) => position(`phone-${index}`, 0, start)),
  });
  await app.post('/positions', {
    positions: actions.slice(0, 100).map(({ deviceId }) => position(deviceId, 1_000, start + 60_000)),
  });
  await app.patch(`/devices/${actions[0].deviceId}`, { properties: { tier: 'gold' } });
  return { campaign, sent: actions.length };
}

test('a marketer sees that a campaign worked, and every screen and download agrees with the API', async ({
  page,
  app,
}) => {
  const { sent } = await runOffer(app);
  await app.open('/overview');
  await expect(figure(page, 'Visits')).toHaveText('300');
  await expect(figure(page, 'Fired')).toHaveText(`${sent}`);
  await page.getByRole('link', { name: 'See insights' }).click();
  await expect(page.getByRole('row', { name: 'Gate → <b>Café</b> 100 100' })).toBeVisible();
  await expect(figure(page, 'Visits')).toHaveText('300');
  await expect(figure(page, 'Unique devices')).toHaveText('200');
  await choose(page, page.getByRole('combobox', { name: 'Zone property' }), 'state');
  const { zones, flows, zoneSplit } = await app.get('/insights/zones?splitByZone=state');
  expect(zoneSplit).toMatchObject([{ value: 'TX', visits: 300, devices: 200 }]);
  await expectAgreement(page, 'By zone', zones, { Visits: 'visits', 'Unique devices': 'devices' });
  await expectAgreement(page, 'By zone property', zoneSplit, {
    Visits: 'visits',
    'Unique devices': 'devices',
  });
  await expectAgreement(page, 'Flows', flows, { Moves: 'moves', 'Unique devices': 'devices' });
  await expectAccessible(page);
  await page.getByRole('button', { name: '<b>Café</b>' }).click();
  await expect(figure(page, 'Peak devices')).toHaveText('100');

  await page.getByRole('tab', { name: 'Campaigns' }).click();
  const { items } = await app.get('/insights/campaigns');
  const funnel = { Triggered: 'triggered', Fired: 'sent', Opened: 'opened' };
  await expectAgreement(page, 'All campaigns', items, { ...funnel, Delivered: 'delivered' });
  await expect(page.getByText('This server cannot send e-mail')).toBeVisible();
  await expectAccessible(page);
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('navigation').or(page.getByRole('combobox'))).toHaveCount(0);
  await page.emulateMedia({ media: 'screen' });
  await button(page, 'Welcome').click();
  await expect(figure(page, 'Devices fired for')).toHaveText(`${sent}`);
  await expect(figure(page, 'Fired')).toHaveText(`${sent}`);
  await expectAgreement(page, 'By zone property', items, funnel);
  const lift = await app.get(`/insights/campaigns/${items[0].campaignId}/lift`);
  await expectAgreement(page, 'Lift', [lift.heldOut, lift.sent], {
    'New devices': 'devices',
    'Reached the goal': 'converted',
  });
  await expect(page.getByText(/^It worked: conversion rose by/)).toBeVisible();
  await expect(page.getByRole('region', { name: 'Why the rest' })).toContainText(`Held out${200 - sent}`);
  await page.getByRole('combobox', { name: 'Device property' }).click();
  await page.getByRole('option', { name: 'tier' }).click();
  await expect(page.getByRole('row', { name: 'gold 1 1 0' })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('combobox', { name: 'Period' }).click();
  await page.getByRole('option', { name: 'Choose dates' }).click();
  await page.getByLabel('First day').fill('2025-01-01');
  await page.getByLabel('Last day').fill('2025-01-31');
  await expect(page.getByText('It was not triggered in this period.')).toBeVisible();
});

test('a campaign and alert rules are backtested as typed, and a long backtest can be cancelled', async ({
  page,
  app,
}) => {
  const { campaign } = await runOffer(app);
  const dialog = page.getByRole('dialog', { name: 'Backtest' });
  await app.open(`/campaigns?campaign=${campaign.id}`);
  await page.getByRole('button', { name: 'Measure lift' }).click();
  await page.getByLabel('Hold-out').fill('0');
  await page.getByRole('button', { name: 'Backtest' }).click();
  await expect(figure(dialog, 'Would have fired')).toHaveText('200');
  await expect(dialog).toContainText('Past tags');
  expect((await app.get(`/campaigns/${campaign.id}`)).holdoutPercent).toBe(30);

  const whenCount = (operator: string, value: number, params = {}) => ({
    conditions: { all: [{ fact: 'zone_count', operator, value }] },
    event: { type: 'message', params },
  });
  page.on('dialog', (leaving) => leaving.accept());
  await app.put('/alert-rules', { rules: [whenCount('greaterThan', 150)] });
  await app.open('/alerts?tab=rules');
  await page.getByRole('button', { name: 'Backtest' }).click();
  await expect(dialog).toContainText('1 alert would have fired');
  await expect(dialog).toContainText('200 in Gate');
  await expectAccessible(page);

  // No zone is empty now, so these fire only in the past: every second of it.
  const whileEmpty = whenCount('equal', 0, { coalescence: 1 });
  await app.put('/alert-rules', { rules: Array(50).fill(whileEmpty) });
  await page.reload();
  await page.getByRole('button', { name: 'Backtest' }).click();
  await expect(dialog.getByRole('progressbar')).toBeVisible();
  await dialog.getByRole('button', { name: 'Cancel' }).click();
  await expect(dialog.getByRole('button', { name: 'Run again' })).toBeVisible();
});
