import type { Track } from "../model/track.js";
import type { Deliveries } from "./deliveries.js";
import type { Endpoint } from "./endpoint.js";
import type { Message } from "./messages.js";

/** Senders or readers at once on one URL. */
export const MAX_PEERS = 64;

export type Note = (message: string) => void;

export interface Closable {
  close(): Promise<void>;
}

/** Where the bytes of tracks go. */
export interface Outlet extends Closable {
  /** Settles when they have left, and rejects if they could not. One call at a time. */
  send(messages: Message[], topic?: string): Promise<void>;
  /** If it has one, the tracks of each topic are encoded and sent apart. */
  topicOf?(track: Track): string;
  /** It is so slow that only the newest output may wait for it. */
  readonly takesNewestOnly?: boolean;
}

/** Starts to receive. It throws an InputError for what trying again would not mend. */
export type OpenInlet = (endpoint: Endpoint, deliveries: Deliveries) => Promise<Closable>;

export interface OutletOptions {
  /** Goes before whatever a reader may see first: a new connection's bytes, or a datagram's. */
  header?: Message;
  note: Note;
}

export type OpenOutlet = (endpoint: Endpoint, options: OutletOptions) => Promise<Outlet>;
