import { SENSOR_KINDS, type SensorKind } from "../../model/profile.js";
import type { Contacts } from "../contacts.js";
import type { Scene } from "../scene.js";
import { BearingKind } from "./bearing.js";
import { GroupKind } from "./group.js";
import type { ReportKind } from "./kind.js";
import { PolarKind } from "./polar.js";
import { PositionKind } from "./position.js";
import { TrackKind } from "./track.js";

const KINDS: Record<SensorKind, new (scene: Scene, contacts: Contacts) => ReportKind> = {
  position: PositionKind,
  polar: PolarKind,
  track: TrackKind,
  bearing: BearingKind,
  group: GroupKind,
};

/** One of each kind, by its index in a sensor's record. */
export function createKinds(scene: Scene, contacts: Contacts): ReportKind[] {
  return SENSOR_KINDS.map((name) => new KINDS[name](scene, contacts));
}
