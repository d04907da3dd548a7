import type { KnownSystem } from '@esri/proj-codes';
import proj4 from 'proj4';
import type { LonLat } from '../../model/fence';
import { FileError, quoted } from '../file-error';
import { isRough, shiftIn, shiftOf, systemsOnDatum } from './datums';

export interface Projection {
  name: string;
  inDegrees: boolean;
  /** Where on Earth it is meant for; empty if that is not known. */
  areas: NonNullable<KnownSystem['extent']>;
  toWgs84(point: LonLat): LonLat;
}

const EXPORT_IT = 'Export the file as WGS 84 (EPSG:4326).';

/** Web Mercator's unofficial codes, and national grids paired with a height. */
const SAME_AS: Record<number, number> = { 900913: 3857, 3785: 3857, 102113: 3857, 7405: 27700, 7415: 28992 };

/** `27700`, `EPSG:27700`, `urn:ogc:def:crs:EPSG:6.6:27700`, a link, or the code that ends some WKT. */
function codeOf(system: string): number | undefined {
  if (/^PROJCS\["[^"]*(web|pseudo).mercator/i.test(system)) return 3857;
  const pattern = system.includes('[')
    ? /(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\s*\]$/i
    : /(?:^|(?:EPSG|ESRI)(?:[:/][\d.]*(?=[:/]\d{4}))?(?:\.xml#|[:/ _]))(\d{4,6})(?!\d)/i;
  const code = Number(pattern.exec(system)?.[1]);
  return code ? (SAME_AS[code] ?? code) : undefined;
}

/** The projections on which proj4 agrees with PROJ. It takes some others too, and puts them kilometres out. */
const METHODS =
  /^(Transverse_Mercator|Gauss_Kruger|Lambert_(Conformal_Conic(_[12]SP)?|Azimuthal_Equal_Area)|Albers(_Conic_Equal_Area)?|(Double|Oblique)_Stereographic|Hotine_Oblique_Mercator(_Azimuth_(Center|Natural_Origin))?|Cassini(_Soldner)?|Polyconic|New_Zealand_Map_Grid|Equal_Earth|Mercator_(Auxiliary_Sphere|1SP))$/i;

function isConvertible(wkt: string): boolean {
  const method = /PROJECTION\s*\[\s*"([^"]*)"/i.exec(wkt)?.[1];
  if (!method)
    return /^(COMPD_CS\s*\[\s*"[^"]*",\s*)?GEOGCS\s*\[/i.test(wkt) && !/UNIT\s*\[\s*"(grad|gon)/i.test(wkt);
  // Krovak's axes may also point south and west, and Mercator may be true to scale away from the equator.
  if (/^Krovak$/i.test(method)) return /"XY_Plane_Rotation",\s*90|"Easting",\s*EAST/i.test(wkt);
  if (/^Mercator$/i.test(method)) return /"Standard_Parallel_1",\s*0(\.0*)?\]/i.test(wkt);
  return METHODS.test(method);
}

/** The WKT with the shift of its datum written in, since Esri's never has one. */
function withShift(wkt: string, name: string, systems: KnownSystem[], warnings: string[]): string {
  if (/TOWGS84\s*\[/i.test(wkt)) return wkt;
  const spheroid = /SPHEROID\s*\[\s*"[^"]*"\s*,\s*([\d.]+)(?:[^[\]]|\[[^\]]*\])*\]/i;
  const shift = shiftOf(systems) ?? shiftIn(wkt);
  const [, radius] = spheroid.exec(wkt) ?? [];
  if (shift && radius) {
    if (isRough(shift, systems, wkt)) {
      warnings.push(
        `${quoted(name)} has an old datum that can be converted only roughly, so places may be tens of metres out, or more. Check them on the map.`,
      );
    }
    return wkt.replace(spheroid, `$&,TOWGS84[${shift}]`);
  }
  // Datums of the satellite age share this radius, and nearly all lie within a couple of metres of WGS 84.
  if (Number(radius) !== 6_378_137) {
    throw new FileError(
      `The file's coordinate system, ${quoted(name)}, has a datum whose shift is not known, so places could be hundreds of metres out. ${EXPORT_IT}`,
    );
  }
  if (systems.length === 0) {
    warnings.push(
      `The datum of ${quoted(name)} is not known, and was taken to be WGS 84. Check the places on the map.`,
    );
  }
  return wkt.replace(spheroid, '$&,TOWGS84[0,0,0]');
}

/** How to convert from a system given as a code or as WKT. Refuses one that it cannot convert truly. */
export async function findProjection(system: string, warnings: string[]): Promise<Projection> {
  const code = codeOf(system);
  // The list of codes is large, and a .prj file seldom needs it.
  const known =
    code && (code === 3857 || !/TOWGS84/i.test(system))
      ? (await import('@esri/proj-codes')).default.lookup(code)
      : undefined;
  const wkt = (known?.wkt ?? system).replace(/"Longitude_Of_Origin"/i, '"Central_Meridian"');
  const name = known?.description ?? /"([^"]+)"/.exec(system)?.[1]?.replaceAll('_', ' ') ?? system;
  const unknown = new FileError(
    `The file's coordinate system, ${quoted(name)}, is not one that can be converted. ${EXPORT_IT}`,
  );
  if (!isConvertible(wkt)) throw unknown;
  const systems = await systemsOnDatum(wkt);
  try {
    const converter = proj4(withShift(wkt, name, systems, warnings), 'WGS84');
    return {
      name,
      inDegrees: !/PROJCS/i.test(wkt),
      areas: known?.extent ?? systems.flatMap(({ extent }) => extent ?? []),
      toWgs84(point) {
        try {
          return converter.forward(point);
        } catch {
          return [NaN, NaN];
        }
      },
    };
  } catch (error) {
    throw error instanceof FileError ? error : unknown;
  }
}
