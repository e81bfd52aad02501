// A run as Trace Event JSON, which Perfetto opens.
import { RUNGS } from "../model/gauges.js";
import { type Pause, watchPauses } from "../realtime/pauses.js";
import { type CycleTiming, Spent, TIMED_STAGES } from "../realtime/stage-timer.js";
import { outletFor } from "../transports/file.js";
import type { Observer } from "./observer.js";

/** What may wait for a slow disk, in characters. */
const MAX_WAITING = 1 << 24;

const THREADS = ["loop", "solver", "I/O"] as const;
type Thread = (typeof THREADS)[number];

/** Times are in microseconds. */
interface TraceEvent {
  name: string;
  /** A span, a counter, or the name of a thread. */
  ph: "X" | "C" | "M";
  pid: number;
  tid: number;
  ts?: number;
  dur?: number;
  args?: object;
}

const on = (thread: Thread) => ({ pid: 1, tid: 1 + THREADS.indexOf(thread) });

const span = (
  thread: Thread,
  name: string,
  ts: number,
  dur: number,
  args?: object,
): TraceEvent => ({
  name,
  ph: "X",
  ...on(thread),
  ts,
  dur,
  args,
});

/** A cycle goes through its stages once for each scan. Their sums are laid end to end. */
function cycleEvents({ t, startMs, rung, spent }: CycleTiming): TraceEvent[] {
  const startUs = Math.round(1000 * startMs);
  const cycleUs = spent[Spent.CycleUs];
  const stageUs = TIMED_STAGES.map((_, stage) => spent[Spent.StageUs + stage]);
  const lateUs = stageUs.reduce((left, us) => left - us, cycleUs);
  const events: TraceEvent[] = [
    span("loop", "cycle", startUs, cycleUs, { t, rung: RUNGS[rung], lateUs }),
    { name: "overload", ph: "C", ...on("loop"), ts: startUs, args: { rung } },
  ];
  let atUs = startUs + lateUs;
  for (const [stage, name] of TIMED_STAGES.entries()) {
    events.push(span("loop", name, atUs, stageUs[stage]));
    const batches = name === "solve" ? spent[Spent.HandOffs] : 0;
    if (batches > 0)
      events.push(span("solver", "hand-off", atUs, spent[Spent.HandOffUs], { batches }));
    atUs += stageUs[stage];
  }
  return events;
}

const pauseEvent = (thread: Thread, { startMs, ms, isMajor }: Pause): TraceEvent =>
  span(thread, "collection", Math.round(1000 * startMs), Math.round(1000 * ms), { isMajor });

/** Writes each cycle as it ends. The format lets the list go unclosed, so a killed run's opens too. */
export async function traceFile(path: string, note: (message: string) => void): Promise<Observer> {
  const outlet = await outletFor(path);
  const names = THREADS.map((name) => ({
    name: "thread_name",
    ph: "M",
    ...on(name),
    args: { name },
  }));
  let waiting = `[${names.map((event) => JSON.stringify(event)).join(",\n")}`;
  let writing: Promise<void> | undefined;
  let failure: string | undefined;
  let hasBegun = false;
  let leftOut = 0;
  let stopWatching: (() => Promise<void>) | undefined;

  const write = async (): Promise<void> => {
    while (waiting !== "" && failure === undefined) {
      const text = waiting;
      waiting = "";
      await outlet.send([text]).catch((error: Error) => {
        failure = error.message;
        note(`${path}: the trace stops here, and tracking goes on: ${failure}`);
      });
    }
    writing = undefined;
  };
  const append = (text: string): void => {
    if (failure !== undefined) return;
    waiting += text;
    writing ??= write();
  };
  const add = (...events: TraceEvent[]): void => {
    if (waiting.length > MAX_WAITING) leftOut += events.length;
    else append(events.map((event) => `,\n${JSON.stringify(event)}`).join(""));
  };

  return {
    start({ live, isRecorded }) {
      hasBegun = true;
      // A replay does all its work on this thread, and its collections are not those of a recorded run.
      if (!isRecorded)
        stopWatching = watchPauses((pause) => add(pauseEvent(live ? "I/O" : "loop", pause)));
    },
    cycle: (timing) => add(...cycleEvents(timing)),
    loopPause: (pause) => add(pauseEvent("loop", pause)),
    async close() {
      await stopWatching?.();
      // A run that never began leaves the file as it was.
      if (hasBegun) append("]\n");
      await writing;
      await outlet.close();
      if (leftOut > 0) note(`${path}: ${leftOut} events are left out: the disk was too slow`);
    },
  };
}
