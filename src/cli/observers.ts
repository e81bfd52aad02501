import { Option } from "commander";
import type { Address } from "../session/http.js";
import { allOf, type Observer } from "../session/observer.js";
import { profileFile, statsFile } from "../session/side-files.js";
import { advice } from "./advice.js";
import { alarmNotes } from "./alarm-notes.js";
import { losses } from "./losses.js";
import { note } from "./terminal.js";
import { type ViewFlags, viewObservers } from "./view-options.js";

export interface ObserverFlags extends ViewFlags {
  stats?: string;
  trace?: string;
  saveProfile?: string;
  metrics?: Address;
}

export const traceOption = (): Option =>
  new Option("--trace <file>", "write every cycle's stages as JSON, which Perfetto opens");

/** The observers that a command's options ask for. Each is loaded only if it is asked for. */
export async function openObservers(flags: ObserverFlags): Promise<Observer[]> {
  const { stats, trace, saveProfile, metrics } = flags;
  const observers = [losses(), advice(), alarmNotes()];
  try {
    if (metrics !== undefined) {
      const { serveMetrics } = await import("../session/metrics.js");
      const server = await serveMetrics(metrics, flags.viewHost);
      observers.push(server);
      note(`metrics at ${server.url}/metrics, health at ${server.url}/health`);
    }
    if (stats !== undefined) observers.push(await statsFile(stats));
    if (trace !== undefined) {
      const { traceFile } = await import("../session/trace.js");
      observers.push(await traceFile(trace, note));
    }
    if (saveProfile !== undefined) observers.push(await profileFile(saveProfile));
    for await (const observer of viewObservers(flags)) observers.push(observer);
    return observers;
  } catch (error) {
    await allOf(observers).close();
    throw error;
  }
}
