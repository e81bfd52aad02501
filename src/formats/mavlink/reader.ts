// A drone's telemetry: its own place and attitude as a platform, and the traffic round it.
import type { SensorProfile } from "../../model/profile.js";
import { InputError } from "../../util/errors.js";
import type { CreateDecoder, DecodeOptions, Events } from "../decoder.js";
import { ADSB } from "../feeds.js";
import type { InputReport } from "../input.js";
import { type Frame, type FrameHandler, Frames, MessageId } from "./frames.js";
import { adsbVehicle, attitude, globalPosition, secondsSinceBoot } from "./messages.js";

const SENSORS = {
  autopilot: { kind: "pose" },
  adsb: ADSB,
  /** The other vehicles on the same link. */
  mavlink: { ...ADSB, sigma: { position: 3, velocity: 0.5, altitude: 3 } },
} satisfies Record<string, SensorProfile>;

export const createDecoder: CreateDecoder = (events, options) => {
  const frames = new Frames(new Telemetry(events, options));
  const push = (bytes: Buffer): void => frames.push(bytes);
  return { push, datagram: push, end: () => frames.end() };
};

class Telemetry implements FrameHandler {
  /** The first to give its position. A gimbal on the same vehicle has an attitude of its own. */
  private own: Pick<Frame, "system" | "component"> | undefined;
  /** The autopilot's clock, for a log with no stamps. */
  private uptime: number | undefined;
  private readonly described = new Set<string>();

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {}

  frame(frame: Frame, offset: number): void {
    try {
      const [sensor, report] = this.read(frame) ?? [];
      if (sensor === undefined) {
        this.events.skip(`MAVLink message ${frame.id}`);
        return;
      }
      const t = this.options.live ? undefined : (frame.stamp ?? this.uptime);
      if (t === undefined && !this.options.live)
        throw new InputError("nothing so far gives a time");
      if (!this.described.has(sensor))
        this.events.sensor(sensor, SENSORS[sensor], sensor === "adsb" ? "air" : undefined);
      this.described.add(sensor);
      this.events.report({ t, sensor, ...report }, "byte", offset);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.events.problem(error.message, "byte", offset);
    }
  }

  damage(offset: number): void {
    this.events.problem("expected a MAVLink frame that matches its checksum", "byte", offset);
  }

  private read(frame: Frame): [keyof typeof SENSORS, InputReport] | undefined {
    const { id, system, component, payload, stamp } = frame;
    if (payload === undefined || id === MessageId.Heartbeat) return undefined;
    if (id === MessageId.AdsbVehicle) return ["adsb", adsbVehicle(payload)];
    const isPosition = id === MessageId.GlobalPosition;
    if (isPosition && this.own === undefined) {
      this.own = { system, component };
      this.events.note(`MAVLink's system ${system} is taken to be own vehicle`);
    }
    if (isPosition && system !== this.own?.system)
      return ["mavlink", { ...globalPosition(payload), identity: `system ${system}` }];
    if (system !== this.own?.system || component !== this.own.component) return undefined;
    if (stamp === undefined) this.uptime = secondsSinceBoot(payload);
    return ["autopilot", isPosition ? globalPosition(payload) : attitude(payload)];
  }
}
