import { once } from 'node:events';
import { createServer } from 'node:http';
import { campaignFor, circle, point, position } from '../support/places';
import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';
import { clickMap, dragOnMap } from './support/map';
import { button, choose, pick } from './support/people';

test('a segmented campaign is refused in the simulator for its hours, and arrives once they are fixed', async ({
  page,
  app,
}) => {
  await app.post('/zones', { name: 'Shop', fences: [circle()] });
  await app.post('/zones', { name: 'Park', fences: [circle(600)] });
  await app.patch('/devices/regular', { tags: ['member'], properties: { name: 'neighbour' } });
  await app.patch('/devices/stranger', {});

  await app.open('/segments');
  await button(page, 'New segment').click();
  await page.getByLabel('Name').fill('Members');
  await pick(page, button(page, 'Add filter'), 'Tags');
  await page.getByLabel('Has these tags').fill('member and (staff');
  await page.getByLabel('Name').focus();
  await expect(page.getByText('This bracket is never closed at character 12')).toBeVisible();
  await page.getByLabel('Has these tags').fill('member');
  await expect(page.getByRole('status', { name: 'Members' })).toContainText('1 of 2 devices');
  await button(page, 'Save segment').click();
  await page.waitForURL(/segment=\d/);

  await page.getByRole('link', { name: 'Campaigns' }).click();
  await page.getByRole('link', { name: /^Welcome/ }).click();
  await expect(page.getByText('It has no zones.')).toBeVisible();
  await clickMap(page, point(0, 40));
  await pick(
    page,
    page.getByRole('region', { name: 'When' }).getByRole('button', { name: 'Presets' }),
    /^Office hours/,
  );
  await choose(page, page.getByRole('combobox', { name: 'Segment' }), 'Members');
  await expect(page.getByRole('complementary', { name: 'Preview' })).toContainText(
    'When a device enters Shop and is in “Members”, Mon–Fri 09:00–17:00, send “Welcome, {name|friend}”, at most once every day.',
  );
  await button(page, 'Change re-trigger time').click();
  await page.getByLabel('Can trigger again after', { exact: true }).fill('90');
  await button(page, 'Save 1 zone').click();
  await expect(page.getByText('Shop can trigger again 1 hour 30 minutes after')).toBeVisible();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expectAccessible(page);
  await button(page, 'Save draft').click();
  await page.waitForURL(/campaign=\d/);

  await page.getByRole('link', { name: 'Simulator' }).click();
  await page.getByLabel('The journey starts').fill('2030-06-07T20:00');
  await page.getByRole('button', { name: /^Tags and properties/ }).click();
  await choose(page, page.getByPlaceholder('Copy from a real device'), 'regular');
  await clickMap(page, point(300));
  await dragOnMap(page, point(300), point(60));
  const log = page.getByRole('list', { name: 'What happened' });
  await expect(log).toContainText(/Not sent: Friday 20:0\d is outside the campaign’s hours\./);
  await expectAccessible(page);

  await log.getByRole('link', { name: 'Welcome' }).click();
  await pick(
    page,
    page.getByRole('region', { name: 'When' }).getByRole('button', { name: 'Presets' }),
    /^Evenings/,
  );
  await button(page, 'Publish').click();
  await button(page, 'Publish now').click();
  await expect(page.getByRole('row', { name: /Welcome/ })).toContainText(/Live|Scheduled/);

  await page.getByRole('link', { name: 'Simulator' }).click();
  await expect(log).toContainText('Fired.');
  await expect(page.getByRole('region', { name: 'Phone' })).toContainText('Welcome, neighbour');
  expect((await app.get('/events')).items).toEqual([]);
});

test('a live campaign is aimed at one state and tried in a store, and neither Back nor Pause loses or saves what is typed', async ({
  page,
  app,
}) => {
  for (const [index, [name, state]] of [
    ['Austin', 'TX'],
    ['Tulsa', 'OK'],
    ['Waco', 'TX'],
  ].entries())
    await app.post('/zones', { name, fences: [circle(index * 20_000)], properties: { state } });
  const saved = await app.post('/campaigns', campaignFor([]));
  const stored = () => app.get(`/campaigns/${saved.id}`);
  await app.open(`/campaigns?campaign=${saved.id}`);
  await button(page, 'Pick zones by property').click();
  await choose(page, page.getByRole('combobox', { name: 'Zone property' }), 'state');
  await choose(page, page.getByRole('combobox', { name: 'Values' }), 'TX 2 zones');
  await expect(page.getByText('2 of 3 zones match now.')).toBeVisible();
  await page.getByLabel('In any: unit').press('Tab');
  await expect(page.getByRole('tooltip')).toContainText('Whether leaving a zone counts');
  await expectAccessible(page);

  await button(page, 'Try in simulator').click();
  await page.getByLabel('Find a zone').fill('waco');
  await page.keyboard.press('Enter');
  await button(page, 'Walk in').click();
  await expect(page.getByRole('list', { name: 'What happened' })).toContainText(/Entered Waco.*Fired/);
  await page.goBack();
  await expect(page.getByRole('dialog')).toBeHidden();

  const name = page.getByRole('textbox', { name: 'Name', exact: true });
  await name.fill('');
  await button(page, 'Pause').click();
  await expect(button(page, 'Save and resume')).toBeVisible();
  expect(await stored()).toEqual({ ...saved, status: 'paused', version: 2, updatedAt: expect.any(String) });
  await name.fill('Texas');
  await button(page, 'Save changes').click();
  await expect(page.getByText('Saved Texas')).toBeVisible();
  expect(await stored()).toMatchObject({
    status: 'paused',
    zoneProperties: [{ property: 'state', operator: 'one_of', values: ['TX'] }],
  });
});

test('the builder saves every setting back as it found it, and asks before publishing what cannot fire', async ({
  page,
  app,
}) => {
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()], checkOut: false });
  const other = await app.post('/campaigns', campaignFor([zone.id], { name: 'Other' }));
  const saved = await app.post('/campaigns', {
    name: 'Everything',
    zoneIds: [zone.id],
    trigger: { type: 'dwell', dwellSeconds: 90, dwellAfter: 'exit' },
    schedule: {
      startsAt: '2030-01-01T10:00:30Z',
      spans: [{ endsAt: '2029-01-01' }],
      hours: [{ days: ['fri'], from: '21:00', to: '04:00' }],
    },
    audience: {
      tags: 'a or b',
      properties: [
        { property: 'born', operator: 'less', value: { date: '2000-01-01' } },
        { property: 'email', operator: 'is_not_set' },
      ],
      history: [{ campaignId: other.id, operator: 'at_most', times: 0 }],
    },
    conditions: {
      speed: { maxMetersPerSecond: 2 },
      fenceShare: { percent: 50, withinSeconds: 60 },
      earnedActivity: { activity: 'walking', tellsLoss: true },
    },
    limits: { minEvents: 2, cooldownSeconds: 60, group: 'Offers' },
    priority: -2,
    actions: [
      { type: 'message', title: 'Hi', payload: { empty: '', nothing: null } },
      {
        type: 'message',
        text: 'More',
        url: 'shop://more',
        buttons: [{ label: 'Yes', url: 'shop://yes' }, { label: 'No' }],
        translations: { 'fr-CA': { text: 'Plus', buttonLabels: ['Oui', 'Non'] }, de: { title: 'Mehr' } },
        expiresAfterSeconds: 90,
      },
      { type: 'tag', addTags: ['met'], removeTags: ['new'] },
      { type: 'deep_link', genericURL: 'shop://a', iosURL: 'shop://b' },
      { type: 'custom', data: { number: 10, text: '10', list: [null], word: 'plain' } },
      { type: 'server_decision', url: 'https://example.com/{udid}', fallback: 'disable' },
    ],
    goal: { type: 'in_app_event', actionName: 'paid', windowSeconds: 600 },
    holdoutPercent: 10,
    variants: [{ name: 'Short', title: 'Yo' }],
  });
  await app.open(`/campaigns?campaign=${saved.id}`);
  for (const name of [/^Dates/, /^Properties/, /^Conditions/, /^Cooldown/, /^Measure/]) {
    await page.getByRole('button', { name }).click();
  }
  await expect(page.getByText('Not saved yet')).toBeHidden();
  await button(page, 'Publish').click();
  await expect(page.getByRole('dialog')).toContainText('check-out is off');
  await button(page, 'Publish anyway').click();
  await expect(page.getByRole('row', { name: /Everything/ })).toContainText('Cannot fire');
  expect(await app.get(`/campaigns/${saved.id}`)).toEqual({
    ...saved,
    status: 'active',
    version: 2,
    updatedAt: expect.any(String),
  });
});

test('a message with placeholders, an image and a translation is tested on a phone, and reviewed before it is published', async ({
  page,
  app,
}) => {
  const beacon = await app.post('/beacons', {
    name: 'Till',
    uuid: 'f7826da6-4fa2-4e98-8024-bc5b71e0893e',
    major: 1,
    minor: 1,
  });
  const zone = await app.post('/zones', {
    name: 'Soho',
    fences: [circle()],
    beaconIds: [beacon.id],
    properties: { 'sq.m': 90 },
  });
  await app.patch('/devices/ana', { alias: 'Ana’s phone', language: 'fr-CA', properties: { first: 'Ana' } });
  await app.patch('/devices/quiet', { permissions: { notifications: 'denied' } });
  await app.patch('/devices/stranger', {});

  await app.open(`/zones?zone=${zone.id}`);
  await page.getByRole('button', { name: /^Properties/ }).click();
  await button(page, 'Add property').click();
  await page.getByRole('textbox', { name: 'Property' }).last().fill('sq.m');
  await page.getByLabel('Value').last().fill('Sam');
  await button(page, 'Save zone').click();
  await expect(page.getByText('This name is already used above')).toBeVisible();
  await page.getByRole('textbox', { name: 'Property' }).last().fill('manager');
  await button(page, 'Save zone').click();
  await expect(page.getByText('Saved Soho')).toBeVisible();
  expect((await app.get(`/zones/${zone.id}`)).properties).toEqual({ 'sq.m': 90, manager: 'Sam' });

  await app.open('/campaigns?campaign=new&template=blank');
  const phone = page.getByRole('region', { name: 'Phone' });
  await choose(page, page.getByRole('combobox', { name: 'Zones' }), 'Soho');
  await page.keyboard.press('Escape');
  await choose(page, page.getByRole('combobox', { name: 'And a beacon' }), /^Near/);
  await page.getByLabel('Title').fill('Hello !');
  await page.keyboard.press('ArrowLeft');
  await pick(page, button(page, 'Insert placeholder'), '{first}');
  await page.getByLabel('Text', { exact: true }).fill('Ask for ');
  await pick(page, button(page, 'Insert placeholder'), '{zone.manager}');
  await expect(phone).toContainText('Hello {first}!Ask for Sam');
  await expect(page.getByText('2 of 3 devices have no “first”.')).toBeVisible();
  await button(page, 'Publish').click();
  const dialog = page.getByRole('dialog');
  await expect(dialog).toContainText('phones show {first} as typed');
  await expect(dialog).toContainText(
    /3 devices.*closed0.*open0.*Refused notifications1No known way to reach them2/,
  );
  await expect(button(page, 'Publish anyway')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Go back').click();
  await page.getByLabel('Fallback for {first}').fill('there');
  await button(page, 'Use this fallback').click();

  await button(page, 'Add image').click();
  const buffer = await page.screenshot({ clip: { x: 0, y: 0, width: 240, height: 100 } });
  await page.locator('input[type=file]').setInputFiles({ name: 'offer.png', mimeType: 'image/png', buffer });
  await expect(phone.locator('img')).toHaveJSProperty('naturalWidth', 240);
  const address = page.getByRole('textbox', { name: 'Image' });
  const uploaded = await address.inputValue();
  const elsewhere = createServer((_, response) => response.end(buffer)).listen(0, '127.0.0.1');
  try {
    await once(elsewhere, 'listening');
    await address.fill(`http://127.0.0.1:${elsewhere.address().port}/elsewhere.png`);
    await expect(phone.locator('img[src$="elsewhere.png"]')).toHaveJSProperty('naturalWidth', 240);
    await expect(page.getByText('Most phones refuse an image at an http address')).toBeVisible();
  } finally {
    elsewhere.close();
  }
  await address.fill(uploaded);
  for (const [index, label] of ['Later', 'Show me'].entries()) {
    await button(page, 'Add button').click();
    await page.getByRole('textbox', { name: `Button ${index + 1}` }).fill(label);
  }
  await button(page, 'Add translation').click();
  await page.getByRole('option', { name: /^French/ }).click();
  const french = page.getByRole('group', { name: 'French translation' });
  await french.getByLabel('Title').fill('Salut {first|toi}');
  await french.getByLabel('Button 2').fill('Voir');
  await button(page, 'Remove button 1').click();
  await page.getByLabel('Language to preview').selectOption('French');
  await expect(phone).toContainText('Salut toiVoir');

  await button(page, 'Send a test').click();
  await choose(page, page.getByPlaceholder('Choose a phone'), 'Ana’s phone');
  await button(page, 'Send test').click();
  await expect(dialog.getByRole('status')).toContainText(
    'WaitingNot delivered: this device has no push address.',
  );
  expect((await app.get('/messages?deviceId=ana')).items).toMatchObject([{ title: 'Salut Ana' }]);
  await button(page, 'Done').click();

  await page.getByRole('button', { name: /^Measure/ }).click();
  await button(page, 'Add wording').click();
  await button(page, 'Publish').click();
  await expect(page.getByLabel('Text', { exact: true }).last()).toHaveAccessibleDescription(
    /no title and no text/,
  );
  await button(page, 'Remove wording').click();
  await button(page, 'Publish').click();
  await button(page, 'Publish now').click();
  await expect(page.getByRole('row', { name: /Blank/ })).toContainText('near range of a beacon in SohoLive');
  expect((await app.get('/campaigns')).items[0].actions).toEqual([
    {
      type: 'message',
      title: 'Hello {first|there}!',
      text: 'Ask for {zone.manager}',
      imageUrl: expect.stringMatching(/\.png$/),
      buttons: [{ label: 'Show me' }],
      translations: { fr: { title: 'Salut {first|toi}', text: '', buttonLabels: ['Voir'] } },
      expiresAfterSeconds: 3_600,
    },
  ]);
});

test('a campaign that tags those who join a segment needs no zone, and is reviewed when published from the list', async ({
  page,
  app,
}) => {
  await app.post('/segments', {
    name: 'Members',
    segmentType: 'ALL',
    filters: [{ filterType: 'TAGS', tags: 'member' }],
  });
  await app.open('/campaigns?campaign=new&template=welcome');
  await choose(page, page.getByRole('combobox', { name: 'A device', exact: true }), 'Joins a segment');
  await choose(page, page.getByRole('combobox', { name: 'The segment joined' }), 'Members');
  await pick(page, button(page, 'Add action'), 'Tag change');
  await page.getByRole('combobox', { name: 'Give the device' }).fill('greeted');
  await page.keyboard.press('Enter');
  await button(page, 'Save draft').click();
  await page.waitForURL(/campaign=\d/);
  await page.getByRole('link', { name: 'Campaigns' }).click();
  await pick(page, page.getByRole('row').getByRole('button', { name: 'More for Welcome' }), 'Publish');
  await expect(page.getByRole('dialog')).toContainText(/Anywhere.*joins “Members”.*and tag it “greeted”/);
  await button(page, 'Publish now').click();
  await expect(page.getByRole('row', { name: /Welcome/ })).toContainText('joins “Members”Live');

  // Those who are members when the segment is first looked at have not joined it.
  let count = 0;
  await expect(async () => {
    await app.patch(`/devices/new-${count++}`, { tags: ['member'] });
    expect((await app.get('/devices?tag=greeted')).items).not.toEqual([]);
  }).toPass();
  await page.getByRole('link', { name: 'Welcome' }).click();
  await button(page, 'Decisions').click();
  await expect(page.getByRole('list', { name: 'Decisions' })).toContainText('Fired.Joined a segment ·');
});

test('a device’s page says why a campaign did not fire, and that it would once the device is tagged', async ({
  page,
  app,
}) => {
  const zone = await app.post('/zones', { name: 'Shop', fences: [circle()] });
  await app.post('/campaigns', campaignFor([zone.id], { audience: { tags: 'member' } }));
  await app.post('/positions', {
    positions: [position('<b>a/1', 0), position('<b>a/1', 350), position('other', 900)],
  });
  await app.open('/devices?q=a/1');
  await page.getByRole('link', { name: '<b>a/1' }).click();
  await expect(page.getByRole('list', { name: 'Decisions' })).toContainText(
    'Not sent: the device has no tags, and they must match member.',
  );
  await page.getByRole('tab', { name: 'Nearby campaigns' }).click();
  await page.getByRole('combobox', { name: 'Tags' }).fill('member');
  await button(page, 'Add property').click();
  await page.getByRole('textbox', { name: 'Property' }).fill('visits');
  await page.getByLabel('Type', { exact: true }).selectOption('Number');
  await page.getByLabel('Value').fill('3');
  await app.patch(`/devices/${encodeURIComponent('<b>a/1')}`, { addTags: ['meanwhile'] });
  await button(page, 'Save profile').click();
  await expect(page.getByRole('list', { name: 'Nearby campaigns' })).toContainText(
    'Would fire if the device entered now.250 m from Shop',
  );
  await expectAccessible(page);
  expect((await app.get('/devices')).items[0]).toMatchObject({
    tags: ['meanwhile', 'member'],
    properties: { visits: 3 },
  });
});

test('a segment with a nested group is counted as it is built, reopens as built, and is exported', async ({
  page,
  app,
}) => {
  await app.post('/zones', { name: 'Gym', fences: [circle()] });
  const positions = [0, 500, 0].flatMap((east) => [position('keen', east), position('staff', east)]);
  await app.post('/positions', { positions: [...positions, position('once')] });
  await app.patch('/devices/staff', { tags: ['staff'] });
  await app.open('/segments?segment=new');
  const count = page.getByRole('status', { name: 'Members' });
  await page.getByLabel('Name').fill('Regulars');
  await pick(page, button(page, 'Add filter'), 'Number of visits');
  await choose(page, page.getByRole('combobox', { name: 'Zone' }), 'Gym');
  await expect(count).toContainText('2 of 3');
  await button(page, 'Add group').click();
  const group = page.getByRole('group', { name: 'Group' });
  await pick(page, button(group, 'Add filter'), 'Tags');
  await group.getByLabel('Has these tags').fill('not staff');
  await expect(count).toContainText('1 of 3');
  await button(page, 'Save segment').click();
  await page.waitForURL(/segment=\d/);
  await page.reload();
  await expect(group.getByLabel('Has these tags')).toHaveValue('not staff');
  await expectAccessible(page);

  await page.getByRole('tab', { name: 'Members' }).click();
  await expect(page.getByRole('row')).toHaveText([/Device/, /keen/]);
  const link = await page.getByRole('link', { name: 'Export CSV' }).getAttribute('href');
  expect(await (await page.request.get(link)).text()).toMatch(/deviceId,.*\r\nkeen,.*\r\n$/);
});
