import { expect, test } from './support/fixtures';
import { expectAccessible } from './support/looks';

const NAME = 'Quay <b>& Co';
const file = (text: string) => ({ name: 'logo.svg', mimeType: 'image/svg+xml', buffer: Buffer.from(text) });
const WIDE_BLACK_LOGO = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 400 400">
  <script>console.error('The logo’s script ran')</script><ellipse cx="200" cy="200" rx="200" ry="50"/></svg>`;

test.afterEach(({ admin }) => admin.api.patch('/branding', { name: null, accentColor: null, logo: null }));

test('an admin gives the server a name, a logo and a hard colour, and takes them back', async ({
  app,
  admin,
  page,
}) => {
  await app.open('/settings/branding');
  const upload = (text: string) => page.locator('input[type=file]').setInputFiles(file(text));
  const save = page.getByRole('button', { name: 'Save branding' });
  await page.getByRole('textbox', { name: 'Name' }).fill(NAME);
  await upload('name,lat,lon');
  await expect(page.getByText('A logo must be a PNG, JPEG, WebP or SVG file.')).toBeVisible();
  await upload(WIDE_BLACK_LOGO);
  await expect(page.getByRole('button', { name: 'Replace the logo' })).toBeVisible();
  await page.getByRole('textbox', { name: 'Accent colour' }).fill('ff0');
  await expect(page.getByText(/^Darkened to #/)).toBeVisible();
  await save.click();
  await expect(page).toHaveTitle(`Branding · ${NAME}`);
  const { logo } = await admin.api.get('/branding');
  expect([Math.round(logo.width / logo.height), logo.backdrop]).toEqual([4, 'light']);

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.reload();
  const shown = page.getByRole('navigation', { name: 'Main' }).getByRole('img', { name: NAME });
  await expect(shown).toHaveCSS('background-color', 'rgb(255, 255, 255)');
  await expect(page.getByRole('link', { name: 'Branding' })).toHaveCSS('color', 'rgb(255, 255, 0)');
  await page.getByRole('textbox', { name: 'Name' }).fill('Unsaved');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Go back to the defaults' }).click();
  await save.click();
  await expect(page).toHaveTitle('Branding · Hereabouts');
  await expect(shown).toBeHidden();
  expect(await admin.api.get('/branding')).toEqual({
    name: 'Hereabouts',
    accentColor: '#4f52d9',
    logo: null,
  });
});
