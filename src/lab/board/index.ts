import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { Worker } from "node:worker_threads";
import { vectorPath } from "../../assign/vector-path.js";
import type { FullProfile } from "../../model/profile.js";
import { LOOP_PRIORITY } from "../../realtime/privileges.js";
import { budgetMsOf } from "../../realtime/schedule.js";
import { type BoardFinding, judged } from "./finding.js";
import type { Probed } from "./probe-thread.js";

const GOVERNOR = "/sys/devices/system/cpu/cpu0/cpufreq/scaling_governor";
/** Of the budget, at the 99th percentile. */
const MAX_LATENESS_SHARE = 0.1;

export interface Board extends Probed {
  description: string;
  vectorPath: string;
  governor?: string;
}

/** Measures this computer, which takes some seconds. */
export async function measureBoard(): Promise<Board> {
  const [probed] = await once(new Worker(new URL("probe-thread.js", import.meta.url)), "message");
  const processor = `${availableParallelism()} × ${cpus()[0]?.model.trim() ?? "unknown"}`;
  const memory = `${Math.round(totalmem() / 2 ** 20)} MB`;
  return {
    ...(probed as Probed),
    description: `${processor}, ${process.arch}, ${memory}, Node ${process.versions.node}`,
    vectorPath: vectorPath(),
    governor: existsSync(GOVERNOR) ? readFileSync(GOVERNOR, "utf8").trim() : undefined,
  };
}

/** What a board's system means for a profile's deadlines. */
export function judgeBoard(board: Board, profile: FullProfile): BoardFinding[] {
  const { pinning, priority, latenessMs, governor } = board;
  const { p50, p99, max } = latenessMs;
  const grant = ({ granted, refusal }: Probed["pinning"]): string =>
    granted ? "allowed" : `refused (${refusal})`;
  const governors = governor === undefined ? [] : [governor];
  return [
    { name: "board", value: board.description },
    judged(
      "vector path",
      board.vectorPath,
      board.vectorPath !== "scalar",
      "AVX2 needs a newer processor, or the host's passed to the virtual machine; NEON needs a 64-bit system",
      "$ unset DECITRACK_VECTOR_PATH",
    ),
    judged(
      "pinning",
      grant(pinning),
      pinning.granted,
      "pinning needs Linux, and a sandbox that allows sched_setaffinity; in a systemd unit:",
      "SystemCallFilter=sched_setaffinity",
    ),
    judged(
      "real-time priority",
      grant(priority),
      priority.granted,
      `$ printf '%s - rtprio ${LOOP_PRIORITY}\\n%s - nice -10\\n' "$USER" "$USER" | sudo tee /etc/security/limits.d/decitrack.conf`,
      `then log in again; in a container, run with --cap-add SYS_NICE --ulimit rtprio=${LOOP_PRIORITY}`,
    ),
    judged(
      "timer lateness",
      `p50 ${p50.toFixed(2)}, p99 ${p99.toFixed(2)}, worst ${max.toFixed(2)} ms`,
      p99 <= MAX_LATENESS_SHARE * budgetMsOf(profile),
      "get real-time priority, and then a real-time kernel; on Debian:",
      "$ sudo apt install linux-image-rt-$(dpkg --print-architecture)",
    ),
    ...governors.map((name) =>
      judged(
        "frequency governor",
        name,
        name === "performance",
        `$ echo performance | sudo tee ${GOVERNOR.replace("cpu0", "cpu*")}`,
      ),
    ),
  ];
}
