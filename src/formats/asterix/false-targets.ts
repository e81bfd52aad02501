// The marks by which a source says that a record stands for no craft at that place.
import type { Items } from "./records.js";

const SIMULATED = "a simulated target";
const TEST = "a test target";
const MONITOR = "a fixed transponder that monitors the sensor";
const GHOST = "a ghost, such as a reflection";

type Mark = [kind: string, isSet: (items: Items) => boolean];

const flag = (kind: string, item: string, byte: number, mask: number): Mark => [
  kind,
  (items) => ((items.get(item)?.[byte] ?? 0) & mask) !== 0,
];

/** Item 030's codes for a reflection, a side lobe, a second-time-around reply and a phantom. */
const ghostWarning = (...codes: number[]): Mark => [
  GHOST,
  (items) => items.get("030")?.some((byte) => codes.includes(byte >> 1)) ?? false,
];

const MARKS: Record<number, Mark[]> = {
  1: [
    flag(SIMULATED, "020", 0, 0x40),
    flag(MONITOR, "020", 0, 0x02),
    flag(TEST, "020", 1, 0x80),
    flag(GHOST, "170", 0, 0x02),
    ghostWarning(2, 3, 5, 66),
  ],
  10: [
    flag(SIMULATED, "020", 1, 0x80),
    flag(TEST, "020", 1, 0x40),
    flag(MONITOR, "020", 1, 0x20),
    flag(GHOST, "170", 2, 0x80),
  ],
  20: [
    flag(MONITOR, "020", 1, 0x80),
    flag(SIMULATED, "020", 1, 0x04),
    flag(TEST, "020", 1, 0x02),
    flag(GHOST, "170", 1, 0x80),
    ghostWarning(1, 10),
  ],
  21: [flag(MONITOR, "040", 0, 0x02), flag(SIMULATED, "040", 1, 0x20), flag(TEST, "040", 1, 0x10)],
  48: [
    flag(SIMULATED, "020", 0, 0x10),
    flag(MONITOR, "020", 0, 0x02),
    flag(TEST, "020", 1, 0x80),
    flag(GHOST, "170", 1, 0x40),
    ghostWarning(1, 2, 4, 10),
  ],
  62: [
    flag(SIMULATED, "080", 1, 0x80),
    flag(SIMULATED, "340/TYP", 0, 0x10),
    flag(MONITOR, "340/TYP", 0, 0x08),
    flag(TEST, "340/TYP", 0, 0x04),
  ],
};

/** What the record is marked as, if it is no target. */
export const falseTarget = (category: number, items: Items): string | undefined =>
  MARKS[category].find(([, isSet]) => isSet(items))?.[0];

/** Whether an ADS-B station has set any of LLC, IPC, CPR, LDPJ and RCF. */
export const failedCheck = (category: number, items: Items): boolean =>
  category === 21 && ((items.get("040")?.[2] ?? 0) & 0x6e) !== 0;
