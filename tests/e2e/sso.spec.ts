import { freePort } from '../support/free-port';
import { startProvider } from '../support/oidc';
import { startServerProcess } from '../support/server-process';
import { startSmtp } from '../support/smtp';
import { ADMIN, expect, test } from './support/fixtures';
import { button } from './support/people';

test('people come in by single sign-on, by a mailed invitation and by a mailed reset link', async ({
  page,
  problems,
}) => {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const [provider, smtp] = await Promise.all([startProvider(url), startSmtp()]);
  provider.accounts.set('stranger', { email: 'stranger@example.org', email_verified: true });
  provider.accounts.set('ana', { email: 'ana@example.org', email_verified: true, name: 'Ana Silva' });
  const server = await startServerProcess({
    ...provider.env,
    ...smtp.env,
    OIDC_LABEL: 'Acme ID',
    PORT: `${port}`,
  });
  async function continueAs(account: string) {
    await page.getByLabel('Account').fill(account);
    await button(page, 'Continue').click();
  }
  async function followMail(index: number) {
    await expect.poll(() => smtp.mails.length).toBe(index + 1);
    await page.context().clearCookies();
    await page.goto(smtp.mails[index].text.match(/http\S+/)[0]);
  }
  try {
    const token = new URL(await server.setupLink()).searchParams.get('token');
    await page.request.post(`${url}/api/v1/setup`, { data: { ...ADMIN, token }, failOnStatusCode: true });
    await server.createApp();

    await page.goto(`${url}/sign-in`);
    await button(page, 'Forgot password?').click();
    await page.getByLabel('Email').fill(ADMIN.email);
    await button(page, 'Send reset link').click();
    await expect(page.getByRole('heading', { name: 'Check your email' })).toBeVisible();
    await followMail(0);
    await page.getByLabel('Password', { exact: true }).fill('a new long password');
    await button(page, 'Set password').click();
    await page.waitForURL(/overview/);

    await page.goto(`${url}/settings/people`);
    await expect(page.getByLabel('Redirect URI', { exact: true })).toHaveValue(
      `${url}/api/auth/callback/oidc`,
    );
    await button(page, 'Invite someone').click();
    await page.getByLabel('Email').fill('ana@example.org');
    await button(page, 'Send invitation').click();
    await expect(page.getByRole('dialog').getByRole('status')).toContainText('E-mail sent');
    await page.goto('about:blank');
    await followMail(1);
    await expect(button(page, 'Sign in with Acme ID')).toBeVisible();

    await page.goto(`${url}/account`);
    await button(page, 'Sign in with Acme ID').click();
    await continueAs('stranger');
    await expect(page.getByRole('alert').filter({ hasText: 'not at a domain that may join' })).toBeVisible();
    await button(page, 'Sign in with Acme ID').click();
    await continueAs('ana');
    await expect(page.getByText('You sign in with Acme ID.')).toBeVisible();
    await expect(button(page, 'Change password')).toHaveCount(0);

    // An expired sign-in is renewed in another tab, so what was typed stays.
    problems.allow(/401/);
    await button(page, 'Change name').click();
    await page.getByLabel('Name', { exact: true }).fill('Ana S.');
    await page.context().clearCookies({ name: /hereabouts/ });
    await button(page, 'Save').click();
    const opening = page.context().waitForEvent('page');
    await button(page, 'Sign in with Acme ID').click();
    const tab = await opening;
    await expect(tab.getByText('Close this tab')).toBeVisible();
    await tab.close();
    await expect(page.getByRole('dialog', { name: 'Sign in again' })).toBeHidden();
    await button(page, 'Save').click();
    await expect(page.getByText('Saved Ana S.')).toBeVisible();
  } finally {
    await page.goto('about:blank');
    await server.remove();
    await Promise.all([provider.stop(), smtp.stop()]);
  }
});
