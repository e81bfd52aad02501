import type { Address } from "../io/session/http.js";
import { allOf, type Observer } from "../io/session/observer.js";
import { statsFile } from "../io/session/side-files.js";
import { losses } from "./losses.js";
import { note } from "./terminal.js";

export interface ObserverFlags {
  stats?: string;
  metrics?: Address;
}

/** The observers that a command's options ask for. Each is loaded only if it is asked for. */
export async function openObservers({ stats, metrics }: ObserverFlags): Promise<Observer[]> {
  const observers = [losses];
  try {
    if (metrics !== undefined) {
      const { serveMetrics } = await import("../io/session/metrics.js");
      const server = await serveMetrics(metrics);
      observers.push(server);
      note(`metrics at ${server.url}/metrics, health at ${server.url}/health`);
    }
    if (stats !== undefined) observers.push(await statsFile(stats));
    return observers;
  } catch (error) {
    await allOf(observers).close();
    throw error;
  }
}
