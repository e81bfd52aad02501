// The messages of MAVLink's common set that are read. Their fields are laid out largest first.
import { RADIANS, wrapDegrees } from "../../model/geodesy.js";
import { InputError } from "../../util/errors.js";
import type { InputReport } from "../input.js";

/** Seconds. A receiver goes on repeating an aircraft that it no longer hears. */
const MAX_SILENCE = 2;
const MAX_ADDRESS = 0xffffff;

const enum Valid {
  Place = 1,
  Altitude = 2,
  Course = 4,
  Speed = 8,
  CallSign = 16,
  Climb = 128,
}

const placeAt = (payload: Buffer, at: number): InputReport => ({
  lat: payload.readInt32LE(at) / 1e7,
  lon: payload.readInt32LE(at + 4) / 1e7,
});

/** ATTITUDE and GLOBAL_POSITION_INT both begin with it. */
export const secondsSinceBoot = (payload: Buffer): number => payload.readUInt32LE(0) / 1e3;

export function attitude(payload: Buffer): InputReport {
  const [roll, pitch, yaw] = [4, 8, 12].map((at) => payload.readFloatLE(at) / RADIANS);
  if (!Number.isFinite(roll + pitch + yaw)) throw new InputError("ATTITUDE: an angle is not known");
  return { yaw: wrapDegrees(yaw), pitch, roll };
}

export function globalPosition(payload: Buffer): InputReport {
  const place = placeAt(payload, 4);
  if (place.lat === 0 && place.lon === 0)
    throw new InputError("GLOBAL_POSITION_INT: there is no fix");
  const [north, east, down] = [20, 22, 24].map((at) => payload.readInt16LE(at) / 100);
  return { ...place, alt: payload.readInt32LE(12) / 1e3, vx: east, vy: north, climb: 0 - down };
}

export function adsbVehicle(payload: Buffer): InputReport {
  const [address, flags] = [payload.readUInt32LE(0), payload.readUInt16LE(22)];
  if (!(flags & Valid.Place)) throw new InputError("ADSB_VEHICLE: the position is not valid");
  if (payload[37] > MAX_SILENCE)
    throw new InputError("ADSB_VEHICLE: the aircraft is no longer heard");
  const given = (flag: Valid, value: number): number | undefined =>
    flags & flag ? value : undefined;
  const name = /^[ -~]*/.exec(payload.toString("latin1", 27, 36))?.[0].trim();
  const hex = address.toString(16).toUpperCase().padStart(6, "0");
  return {
    ...(address > 0 && (address <= MAX_ADDRESS ? { identity: hex } : { trackId: hex })),
    ...placeAt(payload, 4),
    alt: given(Valid.Altitude, payload.readInt32LE(12) / 1e3),
    course: given(Valid.Course, payload.readUInt16LE(16) / 100),
    speed: given(Valid.Speed, payload.readUInt16LE(18) / 100),
    climb: given(Valid.Climb, payload.readInt16LE(20) / 100),
    name: flags & Valid.CallSign ? name || undefined : undefined,
  };
}
