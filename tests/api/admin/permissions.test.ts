import { beforeAll, expect, test } from 'vitest';
import { PERMISSIONS, ROLES, may } from '@/lib/model/permissions';
import { tablesWith } from '@/lib/server/db/own-tables';
import { bearer, clientFor } from '../support/client';
import { useServer } from '../support/server';
import { least, withId } from './samples';
import { addPerson, furnish, untilAlerted, visit } from './support';

const PUBLIC_ROUTES = ['GET /healthz', 'GET /api/v1/openapi.json', 'GET /api/v1/session'];

/** Every route that needs no key or sign-in. Unless it is public, it must check a token of its own. */
const OPEN_ROUTES = [
  ...PUBLIC_ROUTES,
  'POST /api/v1/setup',
  'POST /api/v1/invitations/check',
  'POST /api/v1/invitations/accept',
  'GET /api/v1/shared/{token}',
  'GET /api/v1/shared/{token}/stream',
  'GET /api/v1/shared/{token}/plan-files/{id}',
  'POST /api/v1/pairings/claim',
  'POST /api/v1/apps/{appId}/sdk/{deviceId}/sync',
  'GET /api/v1/apps/{appId}/sdk/{deviceId}/rules',
  'GET /api/v1/apps/{appId}/sdk/{deviceId}/page',
  'GET /api/v1/apps/{appId}/sdk/{deviceId}/stream',
  'GET /track/{publicKey}/osmand',
  'POST /track/{publicKey}/osmand',
  'POST /track/{publicKey}/owntracks',
  'POST /track/{publicKey}/overland',
];

/** The other app, and the first thing of each kind in it, all have this id. */
const FOREIGN = '777001';

const server = useServer();
let document, operations, app, other, ownAdmin;

async function restartIdsAt(value: number) {
  await server.sql(
    `select setval(oid, $1, false) from pg_class where relkind = 'S' and relnamespace = 'public'::regnamespace`,
    [value],
  );
}

beforeAll(async () => {
  document = await clientFor(server.url).get('/api/v1/openapi.json');
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => {
      const body = operation.requestBody?.content['application/json']?.schema;
      return {
        ...operation,
        path,
        body,
        method: method.toUpperCase(),
        route: `${method.toUpperCase()} ${path}`,
      };
    }),
  );
  await restartIdsAt(Number(FOREIGN));
  other = await server.createApp({ name: 'Foreign app' });
  await furnish(other, 'Foreign');
  await other.post('/webhooks', { name: 'Foreign hook', url: `${server.url}/healthz`, enabled: false });
  await other.post('/share-links', { name: 'Foreign link' });
  await visit(other, 'visitor');
  await other.patch('/devices/visitor', { alias: 'Foreign phone' });
  await untilAlerted(other);
  await restartIdsAt(1_000);
  app = await server.createApp();
  ownAdmin = await addPerson(server, 'admin', [app.id]);
});

/** A stream is closed as soon as it has begun. */
async function call({ method, path }, headers, { id = '999', query = {}, body = {} } = {}) {
  const filled = path
    .replace('{appId}', app.id)
    .replace('{deviceId}', 'visitor')
    .replace(/\{\w+\}/g, id);
  const response = await fetch(`${server.url}${filled}?${new URLSearchParams(query)}`, {
    method,
    headers,
    body: method === 'GET' ? undefined : JSON.stringify(body),
  });
  const isStream = response.headers.get('content-type') === 'text/event-stream';
  return {
    status: response.status,
    text: isStream ? ((await response.body.cancel()) ?? '') : await response.text(),
  };
}

test('the document lists every route, and each declares a permission', () => {
  expect(operations).toHaveLength(server.services.features.flatMap(({ routes }) => routes).length);
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  const declared = [...Object.keys(PERMISSIONS), 'signed_in', 'anyone'];
  expect(
    operations.filter((each) => !declared.includes(each['x-permission'])).map(({ route }) => route),
  ).toEqual([]);
  const open = operations.filter((each) => each['x-permission'] === 'anyone').map(({ route }) => route);
  expect(open.sort()).toEqual(OPEN_ROUTES.toSorted());
  for (const [, name] of JSON.stringify(document).matchAll(/"\$ref":"([^"]*)"/g))
    expect(document.components.schemas).toHaveProperty([name.replace('#/components/schemas/', '')]);
});

test('every route lets in exactly those whom the permission table names', { timeout: 240_000 }, async () => {
  const callers = [{ name: 'no one', headers: {} }];
  for (const role of ROLES)
    callers.push({ name: role, standing: role, isPerson: true, ...(await addPerson(server, role)) });
  callers.push({ ...ownAdmin, name: 'an admin of this app', standing: 'admin', isPerson: true });
  callers.push({
    ...(await addPerson(server, 'admin', [other.id])),
    name: 'an admin of another app',
    standing: 'admin',
    isPerson: true,
    isForeign: true,
  });
  for (const kind of ['public', 'secret', 'read']) {
    callers.push({ name: `${kind} key`, standing: kind, headers: bearer(app[`${kind}Key`]) });
    callers.push({
      name: `another app’s ${kind} key`,
      standing: kind,
      headers: bearer(other[`${kind}Key`]),
      isForeign: true,
    });
  }
  function expected({ standing, isPerson, isForeign, appIds }, { path, 'x-permission': permission }) {
    if (!standing) return 401;
    if (isForeign && path.includes('{appId}')) return 403;
    if (permission === 'server:manage' && appIds) return 403;
    return (permission === 'signed_in' ? isPerson : may(standing, permission)) ? 'let in' : 403;
  }
  const wrong = [];
  for (const operation of operations.filter(({ route }) => !OPEN_ROUTES.includes(route))) {
    const walk = async (caller) => {
      const { status } = await call(operation, caller.headers);
      const outcome = status === 401 || status === 403 || status >= 500 ? status : 'let in';
      if (outcome !== expected(caller, operation))
        wrong.push(`${operation.route} by ${caller.name}: ${status}`);
    };
    await Promise.all(callers.map(walk));
  }
  for (const operation of operations.filter(({ route }) => OPEN_ROUTES.includes(route))) {
    for (const caller of callers) {
      const { status } = await call(operation, caller.headers, { body: least(operation.body, '999') ?? {} });
      if (Math.floor(status / 100) !== (PUBLIC_ROUTES.includes(operation.route) ? 2 : 4))
        wrong.push(`${operation.route} by ${caller.name}, with no token: ${status}`);
    }
  }
  expect(wrong).toEqual([]);
});

test.each([
  ['POST /zones', 'admin marketer operator secret'],
  ['POST /beacons', 'admin marketer secret'],
  ['POST /campaigns', 'admin marketer secret'],
  ['POST /segments', 'admin marketer secret'],
  ['PUT /alert-rules', 'admin operator secret'],
  ['GET /devices/{deviceId}/trail', 'admin marketer operator secret read'],
  ['DELETE /devices/{deviceId}', 'admin secret'],
  ['POST /keys', 'admin'],
])('%s is for: %s', (route, who) => {
  const operation = operations.find((each) => each.route === route.replace(' ', ' /api/v1/apps/{appId}'));
  expect(PERMISSIONS[operation['x-permission']].join(' ')).toBe(who);
});

test('a read-only key and a viewer can call nothing that writes, and a public key nothing but ingest', () => {
  const permissionsOf = (standing, list) =>
    new Set(
      list.map((each) => each['x-permission']).filter((name) => name in PERMISSIONS && may(standing, name)),
    );
  const changing = operations.filter(({ method }) => ['PUT', 'PATCH', 'DELETE'].includes(method));
  const creating = operations.filter(({ responses }) => responses[201]);
  for (const standing of ['read', 'viewer'])
    expect([...permissionsOf(standing, [...changing, ...creating])]).toEqual([]);
  expect([...permissionsOf('public', operations)]).toEqual(['ingest']);
});

test(
  'another app’s ids, in paths, queries and bodies, show nothing, change nothing and are never stored',
  { timeout: 240_000 },
  async () => {
    const admin = other.as((await server.admin()).headers);
    const foreignState = () =>
      Promise.all(
        ['/configuration', '/keys', '/webhooks', '/share-links', '/alerts', '/audit', '/devices'].map(
          (path) => admin.get(path),
        ),
      );
    const before = await foreignState();
    const [wrong, refusedFields] = [[], new Set()];
    for (const operation of operations.filter(({ path }) => path.includes('{appId}'))) {
      const query = Object.fromEntries(
        operation.parameters
          .filter((each) => each.in === 'query' && each.required)
          .map(({ name, schema }) => [name, least(schema, FOREIGN)]),
      );
      const plain = { id: FOREIGN, query, body: least(operation.body, FOREIGN) ?? {} };
      const idQueries = operation.parameters.filter((each) => each.in === 'query' && /Ids?$/.test(each.name));
      const attempts = [
        plain,
        ...idQueries.map(({ name }) => ({ ...plain, query: { ...query, [name]: FOREIGN } })),
        ...[...withId(operation.body, FOREIGN)].map((body) => ({ ...plain, body })),
      ];
      for (const attempt of attempts) {
        const { status, text } = await call(operation, ownAdmin.headers, attempt);
        if (status >= 500 || text.includes('Foreign'))
          wrong.push(`${operation.route} ${JSON.stringify(attempt)}: ${status} ${text}`);
        if (status === 400 && text.includes(FOREIGN)) refusedFields.add(JSON.parse(text).errors?.[0].field);
      }
    }
    expect(wrong).toEqual([]);
    expect([...refusedFields]).toEqual(
      expect.arrayContaining(['zoneIds', 'beaconIds', 'audience.segmentId', 'filters.0.regionId']),
    );
    expect(await foreignState()).toEqual(before);
    // A sighting's beaconId is remembered as "#id/" whether or not it is known, like any UUID. It refers to nothing.
    for (const { name } of tablesWith('app_id'))
      expect(
        await server.sql(`select t::text from ${name} t where app_id = $1 and t::text ~ $2`, [
          app.id,
          `(?<![#.\\w])${FOREIGN}\\y`,
        ]),
        name,
      ).toEqual([]);
  },
);
