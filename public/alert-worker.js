// Holds one alert stream for all the tabs of a browser: with one each, six tabs would use up its connections to the
// server. A tab posts the address of the stream that it wants, or null, and is posted each `alerts` and `incidents`
// event.

const SILENCE_MS = 11_000;
const RETRY_MS = 2_000;

/** By port, the address that it wants. */
const tabs = new Map();

/** By address, a function that closes the stream. */
const streams = new Map();

/** By address, the last `incidents` event, for a tab that joins later. */
const standing = new Map();

function tell(url, news) {
  // Only one tab should make the sound.
  const ports = [...tabs.keys()].filter((port) => tabs.get(port) === url);
  for (const port of ports) port.postMessage({ ...news, url, isChosen: port === ports.at(-1) });
}

function follow(url) {
  let source;
  let timer;
  let after;
  function openIn(ms) {
    clearTimeout(timer);
    timer = setTimeout(open, ms);
  }
  function open() {
    source?.close();
    source = new EventSource(after === undefined ? url : `${url}?after=${after}`);
    openIn(SILENCE_MS);
    source.addEventListener('ping', () => openIn(SILENCE_MS));
    source.addEventListener('error', () => {
      source.close();
      openIn(RETRY_MS);
    });
    source.addEventListener('alerts', ({ data }) => {
      const alerts = JSON.parse(data);
      after = alerts.lastId;
      tell(url, { alerts });
    });
    source.addEventListener('incidents', ({ data }) => {
      standing.set(url, JSON.parse(data));
      tell(url, { incidents: standing.get(url) });
    });
  }
  open();
  return () => {
    clearTimeout(timer);
    source.close();
    standing.delete(url);
  };
}

function serve(port) {
  port.onmessage = ({ data: url }) => {
    tabs.delete(port);
    if (url) tabs.set(port, url);
    if (url && !streams.has(url)) streams.set(url, follow(url));
    if (standing.has(url)) port.postMessage({ incidents: standing.get(url), url, isChosen: false });
    for (const [open, close] of streams) {
      if ([...tabs.values()].includes(open)) continue;
      close();
      streams.delete(open);
    }
  };
}

// A browser with no shared workers runs this as an ordinary one.
if ('onconnect' in self) self.onconnect = ({ ports: [port] }) => serve(port);
else serve(self);
