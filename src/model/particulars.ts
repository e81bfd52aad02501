/** What a vessel says of itself for people to read. It is kept by identity, outside the loop. */
export interface Particulars {
  callSign?: string;
  destination?: string;
  /** Its navigational status, as AIS numbers it. */
  status?: number;
}
