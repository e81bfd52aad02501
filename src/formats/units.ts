/** Metres in each, metres a second in a knot, and seconds in a day. */
export const FOOT = 0.3048;
export const NAUTICAL_MILE = 1852;
export const STATUTE_MILE = 1609.344;
export const KNOT = NAUTICAL_MILE / 3600;
export const DAY = 86400;

/** The time nearest to `near` whose time of day is the one given. */
export const nearestDay = (timeOfDay: number, near: number): number =>
  timeOfDay + DAY * Math.round((near - timeOfDay) / DAY);

/** Whether seconds count from 1970, and not from a midnight or the start of a recording. */
export const isEpoch = (t: number): boolean => t > 365 * DAY;

/** Seconds since the midnight before. */
export const timeOfDay = (t: number): number => ((t % DAY) + DAY) % DAY;
