/** How a file that is written for months is cut into pieces. */
export interface Rotation {
  /** The megabytes that one file and its pieces may take together. */
  keep?: number;
  /** The seconds after which a piece ends, however small it is. */
  rotate?: number;
}

export const DEFAULT_KEEP_MB = 1000;
