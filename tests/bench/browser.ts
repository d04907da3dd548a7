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

/** Gives a function that tells the longest main-thread task since this call, in ms. Tasks under 50 ms count as 0. */
export async function watchTasks(page) {
  const lengths = await page.evaluateHandle(() => {
    const seen = [];
    const observer = new PerformanceObserver((list) =>
      seen.push(...list.getEntries().map(({ duration }) => duration)),
    );
    observer.observe({ type: 'longtask' });
    return seen;
  });
  return async () => Math.max(0, ...(await lengths.jsonValue()));
}
