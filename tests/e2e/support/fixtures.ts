import { test as base, expect } from '@playwright/test';
import { startServerProcess } from '../../support/server-process';

export { expect };

export const ADMIN = { name: 'Admin', email: 'admin@example.com', password: 'a long test password' };

/** Calls the API, and throws the problem if it refuses. Bytes are sent as they are, anything else as JSON. */
async function call(url, headers, method, body) {
  const isFile = body instanceof Uint8Array;
  const response = await fetch(url, {
    method,
    headers: { 'content-type': isFile ? 'application/octet-stream' : 'application/json', ...headers },
    body: isFile ? body : JSON.stringify(body),
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${url} answered ${response.status}: ${text}`);
  return response.headers.get('content-type')?.includes('json') ? JSON.parse(text) : text;
}

function client(root, headers) {
  const method = (name) => (path, body) => call(root + path, headers, name, body);
  return {
    get: method('GET'),
    post: method('POST'),
    put: method('PUT'),
    patch: method('PATCH'),
    delete: method('DELETE'),
  };
}

async function signIn(request, server) {
  const response = await request.post(`${server.url}/api/auth/sign-in/email`, {
    data: ADMIN,
    headers: { origin: server.url },
  });
  await expect(response).toBeOK();
}

/**
 * With no graphics card, painting maps is much of a run's work, and few tests look at their pixels. They still load,
 * lay out, place labels and answer clicks. `paintMaps` turns painting back on.
 */
function paintOnlyIfAsked() {
  const gl = WebGL2RenderingContext.prototype;
  for (const name of ['drawElements', 'drawArrays', 'drawElementsInstanced', 'clear']) {
    const draw = gl[name];
    gl[name] = function (...values) {
      if (localStorage.paints) draw.apply(this, values);
    };
  }
}

export const paintMaps = (page) => page.addInitScript(() => location.host && (localStorage.paints = 'yes'));

export const test = base.extend({
  /** One server for all of a worker's tests: `url`, `stop()`, `start()`, `restart()`. */
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = await startServerProcess();
      await use(server);
      await server.remove();
    },
    { scope: 'worker', timeout: 120_000 },
  ],

  /** The admin's cookies, and `api` for calls under /api/v1 made as the admin. */
  admin: [
    async ({ server, playwright }, use) => {
      const token = new URL(await server.setupLink()).searchParams.get('token');
      await client(`${server.url}/api/v1`, { origin: server.url }).post('/setup', { ...ADMIN, token });
      const request = await playwright.request.newContext();
      await signIn(request, server);
      const { cookies } = await request.storageState();
      await request.dispose();
      const cookie = cookies.map(({ name, value }) => `${name}=${value}`).join('; ');
      await use({ cookies, api: client(`${server.url}/api/v1`, { cookie, origin: server.url }) });
    },
    { scope: 'worker' },
  ],

  /** One browser profile for all of a worker's tests, so that each script is downloaded and compiled once. */
  profile: [
    async ({ playwright, server, launchOptions, headless }, use, { project }) => {
      const { viewport, locale, timezoneId, reducedMotion, actionTimeout } = project.use;
      const profile = await playwright.chromium.launchPersistentContext('', {
        ...launchOptions,
        ...{ headless, viewport, locale, timezoneId, reducedMotion, baseURL: server.url },
      });
      profile.setDefaultTimeout(actionTimeout);
      if (!process.env.EVERY_PAGE) await profile.addInitScript(paintOnlyIfAsked);
      await use(profile);
      await profile.close();
    },
    { scope: 'worker' },
  ],

  browser: [({ profile }, use) => use(profile.browser()), { scope: 'worker' }],

  /**
   * The profile, holding only its caches and the admin's sign-in. Every test shares that sign-in, so one that signs
   * out must first clear its cookies and sign in for itself. For other options, use `browser.newContext`.
   */
  context: async ({ profile, server, admin }, use) => {
    await profile.addCookies(admin.cookies);
    await use(profile);
    const [blank, ...opened] = profile.pages();
    await profile.unrouteAll({ behavior: 'ignoreErrors' });
    await Promise.all(opened.map((page) => page.close()));
    await Promise.all([profile.clearCookies(), profile.clearPermissions(), profile.setOffline(false)]);
    const devTools = await profile.newCDPSession(blank);
    await devTools.send('Storage.clearDataForOrigin', {
      origin: server.url,
      storageTypes: 'local_storage,indexeddb',
    });
    await devTools.detach();
  },

  /** A new app with its keys; `get`, `post`, `put`, `patch` and `delete` under its API; and `open(path)`. */
  app: async ({ server, admin, page }, use) => {
    await server.start();
    const app = await admin.api.post('/apps', { name: 'Summer festival', timeZone: 'Europe/London' });
    await use({
      ...app,
      ...client(`${server.url}/api/v1/apps/${app.id}`, { authorization: `Bearer ${app.secretKey}` }),
      open: (path) => page.goto(`${path}${path.includes('?') ? '&' : '?'}app=${app.id}`),
    });
  },

  /** Fails the test on a console error or a request for another host. `allow(/409/)` excuses one. */
  problems: [
    async ({ context }, use) => {
      const seen = [];
      const allowed = [];
      const listeners = Object.entries({
        weberror: (event) => seen.push(`Uncaught: ${event.error().stack}`),
        console: (message) =>
          message.type() === 'error' && seen.push(`${message.text()} (${message.location().url})`),
        // The browser is started with no way to resolve any other host.
        requestfailed: (request) =>
          request.failure().errorText.includes('NAME_NOT_RESOLVED') &&
          seen.push(`Outside request: ${request.url()}`),
      });
      for (const [event, listener] of listeners) context.on(event, listener);
      await use({ allow: (...patterns) => allowed.push(...patterns) });
      for (const [event, listener] of listeners) context.off(event, listener);
      expect(seen.filter((problem) => !allowed.some((pattern) => pattern.test(problem)))).toEqual([]);
    },
    { auto: true },
  ],
});
