import type { Study } from "../study-result.js";

interface StudyEntry {
  summary: string;
  load(): Promise<{ run: Study }>;
}

/** Each is loaded only when it is run. */
export const STUDIES: Record<string, StudyEntry> = {
  fusion: {
    summary: "costs and S-D assignment methods for track-to-track fusion (Areta et al.)",
    load: () => import("./fusion/index.js"),
  },
  multipath: {
    summary: "exact search against relaxation for multipath tracks (Rutten et al.)",
    load: () => import("./multipath/index.js"),
  },
  multiscan: {
    summary: "single-scan, single-commodity and multi-commodity association (Battistelli et al.)",
    load: () => import("./multiscan/index.js"),
  },
  rpa: {
    summary: "assignment errors against difficulty, clusters, time and memory (Malkoff)",
    load: () => import("./rpa/index.js"),
  },
};
