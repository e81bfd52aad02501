/** What a centre has unless it is told otherwise. */
export const CENTRE_DEFAULTS = {
  name: "centre",
  level: 1,
  rateHz: 1,
  delay: 0.25,
  maxAge: 5,
  acceleration: 2,
  registration: 0,
  estimateBias: true,
};
