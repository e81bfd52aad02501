// The names under which a Signal K server files what it knows of each object.

/** The `$source` of every delta that is written. */
export const SOURCE = "decitrack";

export const SELF = "vessels.self";

/**
 * Where the server's NMEA 0183 parser puts a station. It goes by the type of message, which the
 * MMSI's first digits give away. Beacons (97) and tenders (98) send a vessel's messages.
 */
export function contextOfMmsi(mmsi: string): string {
  const group = mmsi.startsWith("111") ? "aircraft" : mmsi.startsWith("99") ? "atons" : "vessels";
  return `${group}.urn:mrn:imo:mmsi:${mmsi}`;
}

export const mmsiIn = (context: string): string | undefined =>
  /\.urn:mrn:imo:mmsi:(\d{1,9})$/.exec(context)?.[1];
