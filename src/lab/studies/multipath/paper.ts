/** A row of the paper's Table 2 or 3. Times are multiples of those of the easy case of 4 tracks. */
export type PaperRow = [
  exactTime: number | null,
  relaxationTime: number,
  trueQuality: number | null,
  estimatedQuality: number,
  converged: number,
  iterations: number,
];

export const EXACT_UNIT_MS = 15;
export const RELAXATION_UNIT_MS = 77;
export const ITERATIONS = 25;
export const TRACK_COUNTS = [4, 6, 8, 10, 12, 14, 16];

export const TABLE_2: PaperRow[] = [
  [1, 1, 100, 99.73, 100, 6.7],
  [6, 2.6, 100, 98.86, 80, 12.4],
  [41.5, 5.7, 100, 97.66, 60, 16.5],
  [758, 13.3, 99.44, 97.27, 60, 19.7],
  [11892, 25.3, 98.54, 96.95, 40, 21.7],
  [null, 75.1, null, 79.3, 10, 24.9],
  [null, 139, null, 86.15, 20, 24],
];

export const TABLE_3: PaperRow[] = [
  [1.5, 3.4, 100, 67.75, 0, 25],
  [6.6, 4.9, 91.21, 58.14, 0, 25],
  [43.2, 8.5, 88.53, 64.9, 0, 25],
  [755, 17.3, 94.22, 78.44, 0, 25],
  [12098, 31.7, 89.43, 72.99, 0, 25],
  [null, 68.1, null, 75.09, 0, 25],
  [null, 148, null, 66.79, 0, 25],
];
