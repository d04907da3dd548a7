import { onTestFinished } from 'vitest';

/** Collects server-sent events until the test ends. */
export async function listenTo(url: string, headers = {}) {
  const reading = new AbortController();
  const response = await fetch(url, { headers, signal: reading.signal });
  const stream = {
    status: response.status,
    isOpen: true,
    events: [],
    named: (name: string) => stream.events.filter(({ event }) => event === name).map(({ data }) => data),
  };
  onTestFinished(() => reading.abort());
  (async () => {
    let rest = '';
    for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
      const blocks = (rest + chunk).split('\n\n');
      rest = blocks.pop();
      for (const block of blocks) {
        const [, event, data] = /^event: (.*)\ndata: (.*)$/.exec(block) ?? [];
        if (event) stream.events.push({ event, data: JSON.parse(data) });
      }
    }
  })()
    .catch(() => undefined)
    .finally(() => (stream.isOpen = false));
  return stream;
}
