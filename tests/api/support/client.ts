import { setTimeout as sleep } from 'node:timers/promises';

/** Calls `base + path`. A string or bytes go as they are, and anything else as JSON. */
export function clientFor(base: string, headers: Record<string, string> = {}) {
  async function send(method: string, path: string, body?: unknown) {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(base + path, {
      method,
      headers: isRaw ? headers : { 'content-type': 'application/json', ...headers },
      body: isRaw ? body : JSON.stringify(body),
    });
    const text = await response.text();
    // A fast machine can pass the limit on calls a second, which only its own test is about.
    if (response.status === 429 && response.headers.get('retry-after') === '1') {
      await sleep(250);
      return send(method, path, body);
    }
    const isJson = text && response.headers.get('content-type')?.includes('json');
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
  }

  /** The reply's body, or a failure that shows the problem. */
  const succeeding = (method: string) => async (path: string, body?: unknown) => {
    const reply = await send(method, path, body);
    if (reply.status >= 300)
      throw new Error(`${method} ${path}: ${reply.status} ${JSON.stringify(reply.body)}`);
    return reply.body;
  };

  /** Every item of a list, following its cursors. */
  async function all(path: string) {
    const items = [];
    for (let cursor = ''; cursor !== null;) {
      const page = await succeeding('GET')(
        `${path}${path.includes('?') ? '&' : '?'}limit=1000&cursor=${cursor}`,
      );
      items.push(...page.items);
      cursor = page.nextCursor;
    }
    return items;
  }

  return {
    base,
    headers,
    send,
    all,
    get: succeeding('GET'),
    post: succeeding('POST'),
    put: succeeding('PUT'),
    patch: succeeding('PATCH'),
    delete: succeeding('DELETE'),
  };
}

export const bearer = (key: string) => ({ authorization: `Bearer ${key}` });
