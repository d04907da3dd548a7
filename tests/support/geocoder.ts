import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

const house = (housenumber: string, street: string, coordinates: number[]) => ({
  geometry: { type: 'Point', coordinates },
  properties: { type: 'house', housenumber, street, city: 'Springfield', postcode: '01103' },
});

/** Every number in Main Street is known, Elm Road only as a street, and nothing else at all. */
function featuresFor(query: string) {
  const [, number] = /^(\d+) Main/i.exec(query) ?? [];
  if (number) return [house(number, 'Main Street', [-72.59, 42.1 + Number(number) / 1_000])];
  const street = { type: 'street', name: 'Elm Road', city: 'Springfield' };
  return /Elm/.test(query)
    ? [{ geometry: { type: 'Point', coordinates: [-72.5, 42] }, properties: street }]
    : [];
}

/** A stand-in for a Photon server. It answers the next requests with the `statuses`, if any are queued. */
export async function startGeocoder() {
  const [asked, statuses]: [string[], number[]] = [[], []];
  const server = createServer((request, response) => {
    const query = new URL(request.url, 'http://stand-in').searchParams.get('q');
    asked.push(query);
    response.writeHead(statuses.shift() ?? 200, { 'content-type': 'application/json', 'retry-after': '1' });
    response.end(JSON.stringify({ type: 'FeatureCollection', features: featuresFor(query) }));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, asked, statuses, close: () => void server.close().closeAllConnections() };
}

export const ADDRESS_LIST = `Store number,Name,Street,City,Zip,E-mail address
1,North,1 Main St.,Springfield,01103,north@example.com
2,South,2 Main St.,Springfield,01103,south@example.com
3,Elm,9 Elm Rd,Springfield,01103,elm@example.com
4,Lost,Unit 4,Nowhere,,lost@example.com`;
