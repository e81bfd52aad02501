import type { Track } from "../model/track.js";
import type { Message } from "../transports/messages.js";
import type { Alarm } from "../watch/alarms.js";
import type { OwnShip } from "./own-ship.js";

/** Turns tracks into the bytes of one format. It does no I/O. */
export interface Writer {
  readonly header?: Message;
  /**
   * Throws an InputError for tracks that the format cannot hold. There are no `alarms`, as opposed
   * to an empty list, where no watch is kept.
   */
  encode(t: number, tracks: Track[], alarms?: Alarm[]): Message[];
  /** Goes between two outputs. */
  readonly separator?: string;
  readonly footer?: Message;
  /** It must see all the tracks of an output at once, to know which have ended. */
  readonly followsTracks?: boolean;
  /** For such a writer: one that is given each track alone, and so says nothing when one ends. */
  apart?(): Writer;
}

export interface WriterOptions {
  /** The query of the sink's URL. */
  parameters: URLSearchParams;
  /** A reader may join at any time, so the output cannot be one document. */
  isStream: boolean;
  /** The tracks are of things as they happen, and no replay. */
  live?: boolean;
  ownShip?: OwnShip;
  /** Frames a second, for a format that numbers them. */
  fps?: number;
  note(message: string): void;
}

export type CreateWriter = (options: WriterOptions) => Writer;
