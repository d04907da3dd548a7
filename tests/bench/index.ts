import { cpus, totalmem } from 'node:os';
import { soak } from '../support/under-faults';
import { benchAccuracy } from './accuracy';
import { benchCost } from './cost';
import { benchDashboard } from './dashboard';
import { report, whole } from './figures';
import { benchExternal, benchHeavy, benchIngest, benchScale } from './ingest';
import { benchInsights } from './insights';
import { benchLive } from './live';
import { benchMemory } from './memory';
import { type MonthSize, withMonthServer } from './month-server';
import { benchBroadcast, benchWebhooks } from './outgoing';
import { benchSegments } from './segments';
import { benchServers } from './servers';
import { benchStadium } from './stadium';
import { benchUpkeep } from './upkeep';
import { benchWarehouse } from './warehouse';
import { benchZoneEdit } from './zone-edit';

const benchHistory = (size: MonthSize) =>
  withMonthServer(size, async (month) => {
    await benchInsights(month);
    await benchSegments(month);
  });

const SECTIONS = {
  ingest: benchIngest,
  heavy: benchHeavy,
  external: benchExternal,
  servers: benchServers,
  upkeep: benchUpkeep,
  stadium: benchStadium,
  async soak() {
    const { fixes, events } = await soak(100);
    report(
      'Fixes and events that a recount agreed with after 100 kills',
      `${whole(fixes)}, ${whole(events)}`,
    );
  },
  accuracy: benchAccuracy,
  cost: benchCost,
  webhooks: benchWebhooks,
  broadcast: benchBroadcast,
  live: benchLive,
  dashboard: benchDashboard,
  edit: benchZoneEdit,
  export: benchWarehouse,
  scale: benchScale,
  memory: benchMemory,
  history: () => benchHistory({ events: 5_000_000, zones: 100, devices: 50_000 }),
  'history-wide': () => benchHistory({ events: 5_000_000, zones: 10_000, devices: 1_000_000 }),
  // It needs about 30 GB of disk.
  'history-large': () => benchHistory({ events: 50_000_000, zones: 100, devices: 1_000_000 }),
};

const asked = process.argv.slice(2);
const names = asked.includes('all')
  ? Object.keys(SECTIONS).filter((name) => name !== 'history-large')
  : asked.length > 0
    ? asked
    : ['ingest'];
const unknown = names.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: all, ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(1);
}

console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
);
for (const name of names) await SECTIONS[name]();
