// FLARM's PFLAA sentence, which places another aircraft in metres from own one.

import { moved } from "../../intake/poses.js";
import type { SensorProfile } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import { ADSB } from "../feeds.js";
import type { InputReport } from "../input.js";
import type { OwnShip } from "../own-ship.js";
import { numberAt, type Sentence } from "./sentence.js";

export const FLARM: SensorProfile = { ...ADSB, sigma: { position: 15, velocity: 2, altitude: 10 } };

/** The type of an address that is made up, and may change. */
const RANDOM_ID = "0";

export function readTraffic(sentence: Sentence, t: number, ship: OwnShip): InputReport {
  const [north, east, above, course, speed, climb] = [2, 3, 4, 7, 9, 10].map((index) =>
    numberAt(sentence, index),
  );
  if (north === undefined || east === undefined)
    throw new InputError("PFLAA: the aircraft's direction is not known");
  const own = ship.fix(t);
  if (own === undefined) throw new InputError("PFLAA: own position is not known");
  const ownAlt = ship.motionForOutput(t)?.alt;
  // Some devices add a call sign after a mark.
  const [address, name] = (sentence.fields[6] ?? "").split("!");
  return {
    sensor: "flarm",
    [sentence.fields[5] === RANDOM_ID ? "trackId" : "identity"]: address.toUpperCase() || undefined,
    name: name || undefined,
    ...moved({ lat: own.lat, lon: own.lon }, east, north),
    alt: ownAlt === undefined || above === undefined ? undefined : ownAlt + above,
    speed,
    course,
    climb,
  };
}
