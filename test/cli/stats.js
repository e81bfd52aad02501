import { parseProfile } from "../../dist/intake/parse-profile.js";
import { Latencies } from "../../dist/realtime/latencies.js";
import { Replayer } from "../../dist/realtime/replayer.js";

/** The figures of a live run in which all went well, with some changes. */
export function liveStats(changes = {}) {
  const latencies = new Latencies();
  for (const us of [1500, 4000]) latencies.add(us);
  return {
    ...new Replayer(parseProfile(), { sensors: [], classes: [] }).stats({}),
    cycles: 2,
    cycleMs: latencies.summary(),
    dataAgeMs: latencies.summary(),
    silentMs: 50,
    dropped: { outputs: 0, recordedCycles: 0 },
    losses: [],
    faults: { loopRestarts: 0, solverRestarts: 0, clockSteps: 0 },
    threads: { pinned: true, priority: true },
    memory: { residentMb: 90, peakMb: 100 },
    loopHeap: { collections: 0, majorCollections: 0, longestPauseMs: 0, allocatedBytes: 0 },
    ...changes,
  };
}
