// What the threads are started with, and the little that they say outside the shared memory.
import type { FullProfile } from "../model/profile.js";
import type { ChannelMemory } from "./channel.js";
import type { MailboxMemory } from "./mailbox.js";
import type { Pause } from "./pauses.js";
import type { Mark } from "./platform.js";
import type { Grant, ThreadOptions } from "./privileges.js";
import type { Resumption } from "./resumption.js";

export interface LoopData {
  profile: FullProfile;
  memory: ChannelMemory;
  /** When the current cycle was due to begin, which the solver's deadlines count from. */
  start: Mark;
  options: ThreadOptions & { tellsPauses: boolean };
  resumption: Resumption;
  /** On a restart, the time of the last cycle that ran. */
  after?: number;
}

export interface SolverData {
  mailbox: MailboxMemory;
  start: Mark;
  /** At [0], a stall to inject. */
  stallMs: Int32Array;
  options: ThreadOptions;
}

export interface LoopHeap {
  collections: number;
  longestPauseMs: number;
  /** Those of the collections that went through the whole heap. */
  majorCollections: number;
  allocatedBytes: number;
}

export type ThreadMessage =
  | { type: "mailboxes"; mailboxes: MailboxMemory[] }
  | { type: "ready"; priority: Grant; pinning?: Grant }
  | { type: "pause"; pause: Pause }
  | { type: "finished"; heap: LoopHeap };
