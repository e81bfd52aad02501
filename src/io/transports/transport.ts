import type { Message } from "../writers/writer.js";

/** Where the bytes of tracks go. */
export interface Outlet {
  /** Settles when they have left, and rejects if they could not. One call at a time. */
  send(messages: Message[]): Promise<void>;
  close(): Promise<void>;
}
