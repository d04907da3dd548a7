// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- a module's types cannot be imported into being
/// <reference path="./proj-codes.d.ts" />
import type { KnownSystem } from '@esri/proj-codes';
import proj4 from 'proj4';

/** Israel's IG05 grids, which proj4 has no shift for, share that of Israel 1993. */
const SHIFTED_AS: Record<number, number> = { 6983: 4141, 6990: 4141 };

/**
 * Older datums that one shift fits to within about five metres, by the EPSG code of their latitude and longitude:
 * those of the national grids of most of Europe, Israel, Hong Kong and New Zealand.
 */
const CLOSE_FITS = [
  4121, 4123, 4124, 4141, 4149, 4150, 4156, 4179, 4181, 4188, 4207, 4237, 4272, 4274, 4275, 4277, 4289, 4299,
  4300, 4312, 4313, 4314, 4611, 4807, 6983, 6990,
];
const SLIGHT_SHIFT_METERS = 5;

/**
 * Austria's datum and Yugoslavia's lie 300 m apart, but both were called MGI, as they still are in older codes and files.
 * Only Yugoslavia's grids have this scale, or the zone's number before the easting.
 */
const [MGI, MGI_1901] = [4312, 3906];
const YUGOSLAV_GRID = /"Scale_Factor",\s*0\.9999\b|"False_Easting",\s*[5-8]500000\b/i;

const isMgi = (systems: KnownSystem[]): boolean => systems.some(({ latestWkid }) => latestWkid === MGI);

const plain = (name = ''): string => name.toLowerCase().replace(/^(d|gcs)_|[^a-z\d+]/g, '');

function namesIn(wkt = ''): string[] {
  return [/DATUM\s*\[\s*"([^"]*)"/i, /GEOG(?:CS|CRS)\s*\[\s*"([^"]*)"/i].map((pattern) =>
    plain(pattern.exec(wkt)?.[1]),
  );
}

/** The systems of latitude and longitude on the same datum as this WKT, which need not give any code. */
export async function systemsOnDatum(wkt: string): Promise<KnownSystem[]> {
  const list = await import('@esri/proj-codes/pe_list_geogcs.json', { with: { type: 'json' } });
  const all = list.default.GeographicCoordinateSystems;
  const [datum, system] = namesIn(wkt);
  const onDatum = all.filter((known) => datum && namesIn(known.wkt)[0] === datum);
  const found =
    onDatum.length > 0
      ? onDatum
      : all.filter(({ name, description }) => system && [plain(name), plain(description)].includes(system));
  return isMgi(found) && YUGOSLAV_GRID.test(wkt)
    ? all.filter(({ latestWkid }) => latestWkid === MGI_1901)
    : found;
}

/** The three or seven numbers of a TOWGS84, if they are known. */
export function shiftOf(systems: KnownSystem[]): string | undefined {
  return systems
    .flatMap(({ wkid, latestWkid }) => {
      const keys = [`EPSG_${SHIFTED_AS[latestWkid] ?? latestWkid}`, `ESRI_${wkid}`];
      return keys.map((key) => shiftIn(`+proj=longlat +datum=${key}`));
    })
    .find(Boolean);
}

/** The shift that a definition spells out, or that proj4 knows by its datum's name. */
export function shiftIn(definition: string): string | undefined {
  const { datum_params: shift } = new proj4.Proj(definition) as { datum_params?: unknown[] | null };
  return shift?.join(',');
}

/** Whether the true shift varies much from place to place, as that of NAD27 or ED50 does. */
export function isRough(shift: string, systems: KnownSystem[], wkt: string): boolean {
  // With no grid, nothing tells which MGI it is.
  if (isMgi(systems) && !/PROJCS/i.test(wkt)) return true;
  const meters = Math.hypot(...shift.split(',').slice(0, 3).map(Number));
  return meters > SLIGHT_SHIFT_METERS && !systems.some(({ latestWkid }) => CLOSE_FITS.includes(latestWkid));
}
