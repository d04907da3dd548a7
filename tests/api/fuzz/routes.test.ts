import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { ODD_TEXTS, mangleJson, pick } from '../../support/mangle';
import { seededRandom } from '../../support/random';
import { startReceiver } from '../../support/receiver';
import { clientFor } from '../support/client';
import { furnish, visit } from '../support/furnish';
import { useServer } from '../support/server';
import { plausible } from './plausible';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const ATTEMPTS = Number(process.env.FUZZ_ATTEMPTS ?? 12);

/** Each of these starts minutes of work, or would sign the test out. */
const SPARED = /\/demos$|\/people\/|\/account\//;

const server = useServer();
let operations, schemas, receiver;
beforeAll(async () => {
  receiver = await startReceiver();
  const document = await clientFor(server.url).get('/api/v1/openapi.json');
  schemas = document.components.schemas;
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      path,
      method: method.toUpperCase(),
    })),
  );
});
afterAll(() => receiver.stop());

/** An app with one of everything, all with the same id. */
async function furnishedApp(id: string) {
  await server.sql(
    `select setval(oid, $1, false) from pg_class where relkind = 'S' and relnamespace = 'public'::regnamespace`,
    [id],
  );
  const app = await server.createApp();
  await furnish(app);
  await app.post('/webhooks', { url: receiver.url, enabled: false });
  await visit(app, 'visitor');
  return app;
}

/** What the route's own kind of thing looks like in this app. It is valid all the way down, where chance seldom is. */
async function exampleFor({ path }, app, { id, headers }) {
  const topic = path.split('{appId}/')[1]?.split('/')[0];
  for (const address of topic ? [`/${topic}/${id}`, `/${topic}`] : []) {
    const { status, body } = await app.as(headers).send('GET', address);
    if (status === 200 && !body.items)
      return topic === 'configuration' ? body : { ...body, version: undefined };
  }
}

function requestFor({ path, parameters, requestBody, example }, app, given) {
  const { random } = given;
  const odd = (value) => (random() < 0.1 ? pick(random, ODD_TEXTS) : value);
  const encode = (value) => encodeURIComponent(String(value).toWellFormed());
  const usual = { deviceId: 'visitor', publicKey: app.publicKey };
  const filled = path
    .replace('{appId}', app.id)
    .replace(/\{(\w+)\}/g, (_, name) => encode(odd(usual[name] ?? given.id)).replaceAll('.', '-') || '-');
  const query = parameters
    .filter((each) => each.in === 'query' && (each.required || random() < 0.35))
    .map(({ name, schema }) => `${name}=${encode(odd(plausible(schema, given, name)))}`);
  const isFromExample = example && random() < 0.5;
  const body = isFromExample ? example : plausible(requestBody?.content['application/json']?.schema, given);
  const isMangled = isFromExample || random() < 0.4;
  return { address: `${filled}?${query.join('&')}`, body: isMangled ? mangleJson(random, body) : body };
}

/** Returns the status, and what went wrong if anything did. A stream is closed as soon as it has begun. */
async function attempt(operation, app, given) {
  const { method } = operation;
  const { address, body } = requestFor(operation, app, given);
  const sent = method === 'GET' ? undefined : JSON.stringify(body);
  const response = await fetch(server.url + address, { method, headers: given.headers, body: sent });
  const isStream = response.headers.get('content-type') === 'text/event-stream';
  const text = isStream ? await response.body.cancel() : await response.text();
  const { status } = response;
  const isExplained = status < 400 || (status < 500 && JSON.parse(text).detail);
  return { status, fault: isExplained ? [] : [`${status} ${method} ${address} ${sent}`.slice(0, 600)] };
}

test(
  'no route answers odd input with a 500, and what is accepted can be read back',
  { timeout: 600_000 },
  async () => {
    const logged = vi.spyOn(server.parts.log, 'error');
    const { headers } = await server.admin();
    const tried = operations.filter(({ path }) => !SPARED.test(path));
    const reads = tried.filter(({ method, path }) => method === 'GET' && path.includes('{appId}'));
    const writing = tried.filter(({ method }) => method !== 'GET');
    const outcomes = [];
    const topics = [...new Set(writing.map(({ tags }) => tags[0]))];
    for (const [index, topic] of topics.entries()) {
      const id = String(1_000 * (index + 1));
      const given = { id, headers, schemas, url: receiver.url, random: seededRandom(SEED * 1_000 + index) };
      const app = await furnishedApp(id);
      const own = writing.filter(({ tags }) => tags[0] === topic);
      const repeatedly = async (list, times) => {
        for (const operation of list) {
          const example = operation.requestBody && (await exampleFor(operation, app, given));
          for (let count = 0; count < times; count++)
            outcomes.push(await attempt({ ...operation, example }, app, given));
        }
      };
      await repeatedly(
        own.filter(({ method }) => method !== 'DELETE'),
        ATTEMPTS,
      );
      // An archived app refuses this, which is no fault.
      await visit(app, 'other').catch((error) => expect(error.message).toMatch(/: 4\d\d /));
      await repeatedly(reads, 1);
      await repeatedly(
        own.filter(({ method }) => method === 'DELETE'),
        3,
      );
    }
    expect(outcomes.flatMap(({ fault }) => fault)).toEqual([]);
    expect(logged.mock.calls.map(([{ err }, message]) => `${message}: ${err}`)).toEqual([]);
    // Were nearly everything refused, this would test only the first line of defence.
    expect(outcomes.filter(({ status }) => status === 201).length).toBeGreaterThan(2 * ATTEMPTS);
  },
);
