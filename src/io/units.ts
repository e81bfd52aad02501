/** Metres in each, metres a second in a knot, and seconds in a day. */
export const FOOT = 0.3048;
export const NAUTICAL_MILE = 1852;
export const STATUTE_MILE = 1609.344;
export const KNOT = NAUTICAL_MILE / 3600;
export const DAY = 86400;

/** An angle in degrees, from 0 up to 360. */
export const wrapDegrees = (angle: number): number => ((angle % 360) + 360) % 360;

/** The time nearest to `near` whose time of day is the one given. */
export const nearestDay = (timeOfDay: number, near: number): number =>
  timeOfDay + DAY * Math.round((near - timeOfDay) / DAY);
