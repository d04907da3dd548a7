import { chromium } from '@playwright/test';
import { findChromium } from '../../scripts/chromium.js';

const ADMIN = { name: 'Admin', email: 'admin@example.com', password: 'a long test password' };

/** The map is drawn in software, so waiting for frames counts against a page more than it would with a graphics card. */
export async function withSignedInPage(server, work) {
  const browser = await chromium.launch({
    executablePath: await findChromium(),
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
  });
  try {
    const page = await browser.newPage({ baseURL: server.url, viewport: { width: 1360, height: 820 } });
    const token = new URL(await server.setupLink()).searchParams.get('token');
    const headers = { origin: server.url };
    await page.request.post('/api/v1/setup', { data: { ...ADMIN, token }, headers });
    await page.request.post('/api/auth/sign-in/email', { data: ADMIN, headers });
    return await work(page);
  } finally {
    await browser.close();
  }
}

/** Gives a function that opens an address, and tells the ms until the page has drawn something that matches `selector`. */
export async function timeUntilDrawn(page, selector: string) {
  // Timed inside the page, since a busy page is slow to answer questions from outside.
  await page.addInitScript((selector) => {
    globalThis.drawnAt = new Promise((resolve) => {
      const look = () =>
        document.querySelector(selector)
          ? setTimeout(() => resolve(performance.now()))
          : requestAnimationFrame(look);
      look();
    });
  }, selector);
  return async (url: string) => {
    await page.goto('about:blank');
    await page.goto(url);
    return page.evaluate(() => globalThis.drawnAt);
  };
}

/**
 * Gives a function that tells the longest main-thread task since this call, in ms: by the clock, and by the thread's
 * own processor time. The difference is spent waiting for the emulated graphics card, or for a free core.
 */
export async function watchTasks(page) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ['toplevel'] });
  return async () => {
    const { traceEvents } = JSON.parse(`${await browser.stopTracing()}`);
    const threadOf = ({ pid, tid }) => `${pid} ${tid}`;
    const mains = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf));
    const tasks = traceEvents.filter((event) => event.ph === 'X' && mains.has(threadOf(event)));
    const longest = (field) => tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1_000;
    return { longestTask: longest('dur'), busiestTask: longest('tdur') };
  };
}
