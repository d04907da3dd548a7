// The package ships no types. This is the part of it that we use.
declare module '@esri/proj-codes' {
  export interface KnownSystem {
    wkid: number;
    latestWkid: number;
    name: string;
    description: string;
    /** A few have only WKT 2. */
    wkt?: string;
    extent?: { slat: number; nlat: number; llon: number; rlon: number }[];
  }
  const codes: { lookup(code: number): KnownSystem | undefined };
  export default codes;
}

declare module '@esri/proj-codes/pe_list_geogcs.json' {
  const list: { GeographicCoordinateSystems: import('@esri/proj-codes').KnownSystem[] };
  export default list;
}
