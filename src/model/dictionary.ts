import type { LatLon } from "./profile.js";

/** How the sensor in a slot has been heard. It is saved with the state, to outlast a restart. */
export interface Tenant {
  /** How often the slot has been started afresh. The loop clears it whenever this changes. */
  turn: number;
  /** Counted only as far as it takes to tell a sensor from a passing name. */
  reports: number;
  lastHeard: number;
  period: number;
  /** The loop never hears from a pose sensor. */
  isPose?: boolean;
}

/**
 * What gives records their meaning outside the loop. It is plain JSON. Classes are only added to,
 * but a sensor's slot may pass to another name.
 */
export interface Dictionary {
  origin?: LatLon;
  sensors: string[];
  classes: string[];
  /** By slot. */
  tenants?: Tenant[];
}

export const MAX_CLASSES = 1024;
