/** Who can reach an address: only the machine itself, its local network, or anyone. */
export type Reach = 'machine' | 'network' | 'internet';

const MACHINE = /^((.+\.)?localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/;
const NETWORK =
  /^((10|192\.168|169\.254|172\.(1[6-9]|2\d|3[01])|100\.(6[4-9]|[7-9]\d|1[01]\d|12[0-7]))\.[\d.]+|\[f[cde].*|[^.[]+|.+\.(local|lan|internal|home\.arpa))$/;

export function reachOf(url: string): Reach {
  const { hostname } = new URL(url);
  if (MACHINE.test(hostname)) return 'machine';
  return NETWORK.test(hostname) ? 'network' : 'internet';
}
