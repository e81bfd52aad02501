// Turns the messages of a ROS 2 bag, or of a live robot, into sensors and reports.
import { isDeepStrictEqual } from "node:util";
import { parseSensor } from "../../intake/parse-profile.js";
import type { SensorProfile } from "../../model/profile.js";
import { FIRST_KEYS, ReportBlock } from "../../model/report-block.js";
import {
  isChosen,
  isReadable,
  isSensorType,
  type RigType,
  type SensorType,
} from "../../transports/ros-types.js";
import { InputError } from "../../util/errors.js";
import { groupBy } from "../../util/group-by.js";
import { printable, quote } from "../../util/quote.js";
import type { DecodeOptions, Events } from "../decoder.js";
import type { InputReport } from "../input.js";
import { median } from "../reports/legs.js";
import { checked, STAMPED } from "./messages.js";
import { fixIn, isStaticTopic, Rig } from "./rig.js";
import { POINT_KEYS, SIGHTINGS, type Sighting } from "./sensors.js";
import { deserialise, type Topic } from "./topic.js";
import { TopicNotes } from "./topic-notes.js";

/** Seconds for which the first scans wait, while the transforms and calibrations come. */
const OPENING_SECONDS = 1;
const MAX_OPENING_BYTES = 4 << 20;
/** What a held message costs beside its own bytes. */
const HELD_BYTES = 256;
const ROBOT_LIMITS = { distance: 1, time: 3, restingDistance: 0.5 };
const FIX_TYPE = "sensor_msgs/msg/NavSatFix";
const BOX_TYPE = "vision_msgs/msg/Detection2DArray";
const SCAN_KEYS = [...FIRST_KEYS, ...POINT_KEYS];

export interface Message {
  topic: Topic;
  bytes: Uint8Array;
  /** When it was recorded, in seconds. */
  logTime: number;
  /** Counts from 1. */
  number: number;
}

/** A topic that tells of targets, as it was last described. */
interface Sensor {
  frame: string;
  version: number;
  profile?: SensorProfile;
}

const isScan = ({ topic }: Message): boolean => isSensorType(topic.schemaName);

export class RosFeed {
  private readonly topics = new Map<string, Topic>();
  private readonly unread = new Set<string>();
  private readonly notes: TopicNotes;
  private readonly rig = new Rig((pose) => this.sendPose(pose));
  private readonly sensors = new Map<string, Sensor>();
  private readonly platforms = new Set<string>();
  private readonly periods = new Map<string, number>();
  private opening: { held: Message[]; bytes: number; start?: number } | undefined = {
    held: [],
    bytes: 0,
  };
  /** A bag may have been written a topic at a time, so its opening waits for these as long as it can. */
  private readonly awaited = new Set<"mounts" | "motion">();
  /** With nothing else to track, each GPS is a target. */
  private tracksFixes = false;
  /** Whether some sensor places its targets in metres, which boxes in pixels cannot join. */
  private isMetric = false;
  private number = 0;

  constructor(
    private readonly events: Events,
    private readonly options: DecodeOptions,
  ) {
    this.notes = new TopicNotes(events);
    if (!options.live) this.awaited.add("mounts").add("motion");
  }

  advertise(topic: Topic): void {
    if (this.topics.has(topic.topic)) return;
    this.topics.set(topic.topic, topic);
    if (!isReadable(topic)) this.leave(topic);
  }

  message(message: Message): void {
    const { topic, bytes, logTime } = message;
    const { opening } = this;
    if (!this.wants(topic)) return;
    if (opening === undefined) {
      this.read(message);
      this.notes.tell();
      return;
    }
    if (/\/(TFMessage|Odometry)$/.test(topic.schemaName))
      this.awaited.delete(isStaticTopic(topic.topic) ? "mounts" : "motion");
    opening.held.push(message);
    opening.bytes += bytes.length + HELD_BYTES;
    if (isScan(message) || (this.options.live && !this.hasSensors)) opening.start ??= logTime;
    const isOver = Math.abs(logTime - (opening.start ?? logTime)) >= OPENING_SECONDS;
    if ((isOver && this.awaited.size === 0) || opening.bytes > MAX_OPENING_BYTES) this.open();
  }

  end(): void {
    const { topics = [], live } = this.options;
    const lacking = topics.find((name) => !this.topics.has(name) && !this.topics.has(`/${name}`));
    if (lacking !== undefined && !live) {
      const all = [...this.topics.keys()].slice(0, 40).join(", ");
      throw new InputError(
        printable(`${this.events.source}: --topic: no ${quote(lacking)} among ${all}`),
      );
    }
    this.open();
    this.notes.tell();
  }

  private get hasSensors(): boolean {
    return [...this.topics.values()].some(
      (each) => isSensorType(each.schemaName) && this.wants(each),
    );
  }

  private wants(topic: Topic): boolean {
    const chosen = this.options.topics ?? [];
    if (this.unread.has(topic.topic)) return false;
    if (chosen.length === 0 || isChosen(topic, [...this.topics.values()], chosen)) return true;
    this.leave(topic);
    return false;
  }

  private leave(topic: Topic): void {
    this.unread.add(topic.topic);
    this.notes.add(topic, false);
  }

  /** Learns the rig from all that was held, and then reads it in order. */
  private open(): void {
    const { rig, options, events } = this;
    const held = this.opening?.held;
    if (held === undefined) return;
    this.opening = undefined;
    // Odometry counts only where the transforms leave a gap, so they come first.
    const isTransform = ({ topic }: Message): number =>
      Number(topic.schemaName.endsWith("/TFMessage"));
    for (const each of held.toSorted((a, b) => isTransform(b) - isTransform(a))) {
      if (!isScan(each)) quietly(() => this.readRig(each));
    }
    const scans = this.surveyScans(held.filter(isScan));
    this.tracksFixes = scans.size === 0 && !this.hasSensors;
    const { frame: wanted, live } = options;
    // On a live robot, it may yet appear.
    if (
      wanted !== undefined &&
      !live &&
      !rig.isLinked(wanted) &&
      ![...scans.values()].includes(wanted)
    )
      throw new InputError(`${events.source}: --frame: no transform names ${quote(wanted)}`);
    rig.settle([...scans.values()], wanted);
    for (const [{ schemaName }, frame] of scans) {
      this.isMetric ||= schemaName !== BOX_TYPE || quietly(() => rig.cameraOf(frame)) !== undefined;
      // A platform's poses are sent from when it is known to carry a sensor.
      quietly(() => rig.mountOf(frame));
    }
    if (this.isMetric && !rig.isGeodetic) {
      events.note(printable(`x and y are in the frame ${quote(rig.fixed)} (--frame changes this)`));
      if (options.ownShip) options.ownShip.fixedFrame = rig.fixed;
    }
    for (const each of held) this.read(each);
    this.notes.tell();
  }

  /** Finds each topic's frame and period. */
  private surveyScans(scans: Message[]): Map<Topic, string> {
    const frames = new Map<Topic, string>();
    for (const [name, messages] of groupBy(scans, ({ topic }) => topic.topic)) {
      const headers = messages.flatMap(
        (each) => quietly(() => checked(STAMPED, decoded(each)).header) ?? [],
      );
      if (headers.length > 0) frames.set(messages[0].topic, headers[0].frame);
      const period = median(headers.slice(1).map(({ t }, index) => t - headers[index].t));
      if (period >= 0.001 && period < 1000) this.periods.set(name, Number(period.toPrecision(3)));
    }
    return frames;
  }

  private read(message: Message): void {
    const { topic, number } = message;
    this.number = number;
    try {
      const isTarget = this.tracksFixes && topic.schemaName === FIX_TYPE;
      if (isTarget) this.send({ ...fixIn(decoded(message)), sensor: "gps", identity: topic.topic });
      this.notes.add(
        topic,
        isTarget || (isScan(message) ? this.readScan(message) : this.readRig(message)),
      );
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.events.problem(printable(`${topic.topic}: ${error.message}`), "message", number);
    }
  }

  private readRig(message: Message): boolean {
    const { topic, schemaName } = message.topic;
    return this.rig.read(schemaName as RigType, { topic, message: decoded(message) });
  }

  private readScan(scan: Message): boolean {
    const { topic: sensor, schemaName } = scan.topic;
    const message = decoded(scan);
    const { header } = checked(STAMPED, message);
    const sighting = SIGHTINGS[schemaName as SensorType](message);
    const { points = [], objects = [], delay = 0 } = sighting;
    const profile = this.describe(sensor, header.frame, sighting);
    if (profile === undefined) return false;
    const t = header.t + delay;
    for (const object of objects) this.send({ t, sensor, ...object });
    if (points.length > 0) this.events.block(blockOf(t, sensor, points), this.number, "message");
    else if (objects.length === 0) this.send({ t, sensor });
    return true;
  }

  /** Declares a topic's sensor whenever it has changed. Undefined for one that cannot be used. */
  private describe(name: string, frame: string, { sensor }: Sighting): SensorProfile | undefined {
    const { rig, events } = this;
    const known = this.sensors.get(name);
    if (known?.frame === frame && known.version === rig.version) return known.profile;
    const isBox = sensor.kind === "box";
    const camera = isBox ? rig.cameraOf(frame) : undefined;
    const isInImage = isBox && camera === undefined;
    const mount = isInImage ? undefined : rig.mountOf(frame, isBox);
    const period = this.periods.get(name);
    const profile = isInImage && this.isMetric ? undefined : { ...sensor, period, camera, mount };
    if (known === undefined && isInImage) {
      const fate = profile ? "are tracked in pixels" : "cannot join the other sensors' targets";
      events.note(
        printable(
          `${name} lacks a CameraInfo, or a transform that lifts it off the ground, so its boxes ${fate}`,
        ),
      );
    } else if (known === undefined && !rig.knows(frame)) {
      events.note(
        printable(
          `no transform names the frame ${quote(frame)}, so it is taken to be ${quote(rig.standIn(frame))}`,
        ),
      );
    }
    if (mount?.on !== undefined) this.declarePlatform(mount.on);
    if (profile && !isDeepStrictEqual(profile, known?.profile)) {
      parseSensor(profile, name);
      events.sensor(name, profile);
    }
    this.sensors.set(name, { frame, version: rig.version, profile });
    return profile;
  }

  private declarePlatform(name: string): void {
    // What only a GPS places may as well be a boat.
    const limits = this.rig.isGeodetic ? undefined : ROBOT_LIMITS;
    if (!this.platforms.has(name)) this.events.platform(name, limits);
    this.platforms.add(name);
  }

  private sendPose(pose: InputReport): void {
    if (!this.isMetric) return;
    this.declarePlatform(pose.sensor ?? "");
    this.send(pose);
  }

  private send(report: InputReport): void {
    this.events.report(report, "message", this.number);
  }
}

const decoded = ({ topic, bytes, logTime }: Message): unknown => deserialise(topic, bytes, logTime);

/** For a first look at messages whose faults are named when they are read. */
function quietly<Value>(action: () => Value): Value | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function blockOf(t: number, sensor: string, points: number[]): ReportBlock {
  const rows = points.length / POINT_KEYS.length;
  const values = new Float64Array(rows * SCAN_KEYS.length);
  for (let row = 0, from = 0, to = 0; row < rows; row++) {
    // The time, no arrival, and the first label.
    values[to++] = t;
    values[to++] = NaN;
    values[to++] = 0;
    for (let key = 0; key < POINT_KEYS.length; key++) values[to++] = points[from++];
  }
  return new ReportBlock(SCAN_KEYS, values, [sensor]);
}
