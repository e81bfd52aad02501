declare module "magvar" {
  /** Degrees east, by the World Magnetic Model. */
  export function magvar(lat: number, lon: number, altitudeKm: number, year: number): number;
}
