import { randomUUID } from 'node:crypto';
import { ADMIN } from './fixtures';

export const button = (page, name) => page.getByRole('button', { name, exact: true });

export const goTo = (page, name) =>
  page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name, exact: true }).click();

export async function pick(page, opener, name) {
  await opener.click();
  await page.getByRole('menuitem', { name, exact: true }).click();
}

export async function choose(page, box, name) {
  await box.click();
  await page.getByRole('option', { name, exact: true }).click();
}

export async function fillSetupForm(page, server) {
  await page.goto(await server.setupLink());
  await page.getByLabel('Name').fill(ADMIN.name);
  await page.getByLabel('Email').fill(ADMIN.email);
  await page.getByLabel('Password', { exact: true }).fill(ADMIN.password);
}

export async function signInWithPassword(page, { email, password }) {
  await page.getByLabel('Email').fill(email);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await button(page, 'Sign in').click();
}

/** Invites someone through the API and accepts for them. */
export async function addPerson(admin, role: string, { name = role, appIds = null } = {}) {
  const person = { name, email: `${randomUUID()}@example.com`, password: 'another long password' };
  const { url } = await admin.api.post('/invitations', { email: person.email, role, appIds });
  await admin.api.post('/invitations/accept', { ...person, token: new URL(url).searchParams.get('token') });
  return person;
}

/** Swaps the page's sign-in for this person's. */
export async function become(page, { email, password }) {
  await page.goto('about:blank');
  await page.context().clearCookies();
  await page.request.post('/api/auth/sign-in/email', { data: { email, password }, failOnStatusCode: true });
}
