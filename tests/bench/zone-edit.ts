import { circle, position } from '../support/places';
import { CITY } from './city';
import { withCityServer } from './city-server';
import { median, millisecondsOf, repeated, report, whole } from './figures';

/** Moves a zone to open country, then checks that the very next fix there enters it. */
export function benchZoneEdit() {
  return withCityServer(CITY, async ({ app }) => {
    const zones = (await app.get('/zones?limit=15')).items;
    const times = await repeated(zones.length, (index) =>
      millisecondsOf(async () => {
        const east = -1_000 * (index + 1);
        await app.patch(`/zones/${zones[index].id}`, { fences: [circle(east)] });
        const { actions } = await app.post('/positions', { positions: [position(`probe-${index}`, east)] });
        if (actions[0]?.zoneId !== zones[index].id) throw new Error('The engine did not use the saved zone');
      }),
    );
    report('Saving one zone of 10,000, until a fix enters it', `${whole(median(times))} ms`);
  });
}
