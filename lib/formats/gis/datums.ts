// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- a module's types cannot be imported into being
/// <reference path="./proj-codes.d.ts" />
import type { KnownSystem } from '@esri/proj-codes';
import list from '@esri/proj-codes/pe_list_geogcs.json' with { type: 'json' };
import proj4 from 'proj4';

/** Shifts to WGS 84 from the EPSG registry, by the code of the datum's system, where proj4 has none or a worse one. */
const SHIFTS: Record<number, string> = {
};

const plain = (name = ''): string => name.toLowerCase().replace(/^(d|gcs)_|[^a-z\d+]/g, '');

function namesIn(wkt = ''): string[] {
  return [/DATUM\s*\[\s*"([^"]*)"/i, /GEOG(?:CS|CRS)\s*\[\s*"([^"]*)"/i].map((pattern) => plain(pattern.exec(wkt)?.[1]));
}

/** The systems of latitude and longitude on the same datum as this WKT, which need not give any code. */
export function systemsOnDatum(wkt: string): KnownSystem[] {
  const all = list.GeographicCoordinateSystems;
  const [datum, system] = namesIn(wkt);
  const onDatum = all.filter((known) => datum && namesIn(known.wkt)[0] === datum);
  if (onDatum.length > 0) return onDatum;
  return all.filter(({ name, description }) => system && [plain(name), plain(description)].includes(system));
}

/** The three or seven numbers of a TOWGS84, if they are known. */
export function shiftOf(systems: KnownSystem[]): string | undefined {
  return systems
    .flatMap(({ wkid, latestWkid }) => {
      const keys = [`EPSG_${latestWkid}`, `ESRI_${wkid}`];
      return [SHIFTS[latestWkid], ...keys.map((key) => shiftIn(`+proj=longlat +datum=${key}`))];
    })
    .find(Boolean);
}

/** The shift that a definition spells out, or that proj4 knows by its datum's name. */
export function shiftIn(definition: string): string | undefined {
  const { datum_params: shift } = new proj4.Proj(definition) as { datum_params?: unknown[] | null };
  return shift?.join(',');
}
