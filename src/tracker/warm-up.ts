import type { CycleOptions } from "./cycle.js";

export function warmUp(_options: CycleOptions = {}): void {}
