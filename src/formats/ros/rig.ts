// A robot as its messages tell of it: which frame is fixed, what moves, and where each sensor sits.
import { compose, type Rotation, rotate } from "../../intake/rotation.js";
import type { Camera, Mount } from "../../model/profile.js";
import type { RigType } from "../../transports/ros-types.js";
import { InputError } from "../../util/errors.js";
import { cameraFrom } from "../calibration/camera.js";
import type { InputReport } from "../input.js";
import { CAMERA_INFO, checked, FIX, IMU, ODOMETRY, TRANSFORMS } from "./messages.js";
import { anglesOf, attitudeIn, chained, IDENTITY, inverted, type Pose } from "./pose.js";
import { Transforms } from "./transforms.js";

/** REP 105's names for the robot's body, and for the frames that stay still. */
const BASE = "base_link";
const WORLD_FRAME = /(^|\/)(earth|world|map|odom)$/;
/** Turns x forward and z up into an optical frame, whose z is forward and whose y is down. */
const IN_OPTICAL_FRAME: Rotation = [0.5, 0.5, -0.5, 0.5];
/** Metres. From lower than this, a box's foot shows no range. */
const LEAST_CAMERA_HEIGHT = 0.05;
const MAX_CAMERAS = 64;

/** A message, once it has been decoded. */
export interface Heard {
  topic: string;
  message: unknown;
}

/** The first topic of a kind, and the frame that it tells of. */
interface Source {
  topic: string;
  frame: string;
}

export const isStaticTopic = (topic: string): boolean => topic.endsWith("tf_static");

export class Rig {
  /** The frame of the tracks. */
  fixed = "";
  private readonly transforms = new Transforms();
  private readonly cameras = new Map<string, Camera>();
  /** For each platform's frame, the link whose updates give its poses. */
  private readonly drivers = new Map<string, string>();
  private odometry: Source | undefined;
  private gps: Source | undefined;
  private imu: Source | undefined;
  /** Whether the GPS and the inertial unit place the robot, since no transform does. */
  private isOnEarth = false;

  constructor(private readonly onPose: (pose: InputReport) => void) {}

  /** Changes whenever a mount or a calibration may have. */
  get version(): number {
    return this.transforms.version + this.cameras.size;
  }

  /** Returns whether the message's topic is of use. */
  read(type: RigType, heard: Heard): boolean {
    switch (type) {
      case "tf2_msgs/msg/TFMessage":
        return this.readTransforms(heard);
      case "nav_msgs/msg/Odometry":
        return this.readOdometry(heard);
      case "sensor_msgs/msg/NavSatFix":
        return this.readFix(heard);
      case "sensor_msgs/msg/Imu":
        return this.readImu(heard);
      case "sensor_msgs/msg/CameraInfo":
        return this.readCamera(heard);
    }
  }

  /** Chooses the fixed frame, which is the root of the sensors' tree unless one is wanted. */
  settle(sensorFrames: string[], wanted: string | undefined): void {
    const { transforms } = this;
    const frames = [...sensorFrames, this.base];
    const first = frames.find((frame) => this.knows(frame)) ?? frames[0];
    this.fixed = wanted ?? transforms.rootOf(first);
    const isPlaced =
      WORLD_FRAME.test(this.fixed) || transforms.lineOf(first).some(transforms.isDynamic);
    this.isOnEarth = Boolean(wanted === undefined && !isPlaced && this.gps && this.imu);
  }

  get isGeodetic(): boolean {
    return this.isOnEarth;
  }

  isLinked(frame: string): boolean {
    return this.transforms.has(frame);
  }

  knows(frame: string): boolean {
    return frame === this.fixed || this.transforms.has(frame) || WORLD_FRAME.test(frame);
  }

  /** The frame itself, or the robot's body for one that no transform names. */
  standIn(frame: string): string {
    if (this.knows(frame)) return frame;
    return this.transforms.has(this.base) ? this.base : this.fixed;
  }

  /** A sensor sits on the nearest frame that moves, or else stands by itself. */
  mountOf(sensorFrame: string, isCamera = false): Mount {
    const { transforms, fixed } = this;
    const frame = this.standIn(sensorFrame);
    const { up, down, ancestor } = transforms.route(frame, fixed);
    const moving = [...up, ...down].filter(transforms.isDynamic);
    const on = moving.length === 0 ? fixed : (up.find(transforms.isDynamic) ?? ancestor);
    // Some robots repeat a rigid link on /tf, at a rate that has nothing to do with their motion.
    if (moving.length > 0) this.drivers.set(on, moving.find(transforms.hasMoved) ?? moving[0]);
    const { translation, rotation } = transforms.poseOf(frame, on);
    const antenna = this.isOnEarth && this.gps ? this.inFixed(this.gps.frame) : IDENTITY;
    const [x, y] = [0, 1].map((axis) => translation[axis] - antenna.translation[axis]);
    const turn = isCamera && this.isOptical(frame) ? compose(rotation, IN_OPTICAL_FRAME) : rotation;
    if (on === fixed && !this.isOnEarth)
      return { offset: [y, x, -translation[2]], ...attitudeIn(turn), swings: false };
    return { on, offset: [x, -y, -translation[2]], ...anglesOf(turn), swings: true };
  }

  /** The calibration that puts a frame's boxes into the world, if it has one and a height too. */
  cameraOf(frame: string): Camera | undefined {
    const { cameras } = this;
    const camera =
      cameras.get(frame) ?? (cameras.size === 1 ? [...cameras.values()][0] : undefined);
    const height = this.knows(frame) ? this.inFixed(frame).translation[2] : 0;
    return height >= LEAST_CAMERA_HEIGHT ? camera : undefined;
  }

  private get base(): string {
    return this.odometry?.frame ?? BASE;
  }

  private inFixed(frame: string): Pose {
    return this.transforms.poseOf(this.standIn(frame), this.fixed);
  }

  /** Simulators often name the camera's body instead. No camera that sees the ground looks up. */
  private isOptical(frame: string): boolean {
    return rotate(this.inFixed(frame).rotation, [0, 0, 1])[2] < Math.SQRT1_2;
  }

  private readTransforms({ topic, message }: Heard): boolean {
    const isStatic = isStaticTopic(topic);
    const { transforms } = checked(TRANSFORMS, message);
    for (const { header, child_frame_id, transform } of transforms)
      this.transforms.add(header.frame, child_frame_id, transform, isStatic ? undefined : header.t);
    if (!isStatic) for (const each of transforms) this.tell(each.child_frame_id, each.header.t);
    return true;
  }

  /** It stands in for the transform that /tf lacks, and joins the robot's tree at its root. */
  private readOdometry({ topic, message }: Heard): boolean {
    const { transforms } = this;
    const { header, child_frame_id, pose } = checked(ODOMETRY, message);
    const child = child_frame_id || BASE;
    const line = transforms.lineOf(child);
    if (!line.includes(header.frame) && !line.some(transforms.isDynamic))
      this.odometry ??= { topic, frame: transforms.rootOf(child) };
    if (this.odometry?.topic !== topic) return false;
    const root = this.odometry.frame;
    transforms.add(
      header.frame,
      root,
      chained(pose.pose, transforms.poseOf(root, child)),
      header.t,
    );
    this.tell(root, header.t);
    return true;
  }

  /** Its altitude is left out, so that heights stay above the robot's own ground. */
  private readFix({ topic, message }: Heard): boolean {
    const { header } = checked(FIX, message);
    this.gps ??= { topic, frame: header.frame };
    if (!this.isOnEarth || this.gps.topic !== topic) return false;
    const { t, lat, lon } = fixIn(message);
    this.onPose({ t, sensor: this.fixed, lat, lon });
    return true;
  }

  private readImu({ topic, message }: Heard): boolean {
    const { header, orientation, orientation_covariance } = checked(IMU, message);
    if (orientation_covariance[0] === -1) return false;
    this.imu ??= { topic, frame: header.frame };
    if (!this.isOnEarth || this.imu.topic !== topic) return false;
    const body = compose(orientation, inverted(this.inFixed(header.frame)).rotation);
    this.onPose({ t: header.t, sensor: this.fixed, ...attitudeIn(body) });
    return true;
  }

  private readCamera({ message }: Heard): boolean {
    const { header, k, d, distortion_model: model, width, height } = checked(CAMERA_INFO, message);
    // A camera that was never calibrated sends zeros.
    if (k[0] === 0 || this.cameras.size >= MAX_CAMERAS) return false;
    const camera = cameraFrom({ matrix: [...k], distortion: [...d], model, width, height });
    this.cameras.set(header.frame, camera);
    return true;
  }

  /** Sends the poses of the platforms that a link drives. */
  private tell(link: string, t: number): void {
    for (const [sensor, driver] of this.drivers) {
      if (driver !== link) continue;
      const { translation, rotation } = this.transforms.poseOf(sensor, this.fixed, t);
      const [x, y, alt] = translation;
      this.onPose({ t, sensor, x, y, alt, ...attitudeIn(rotation) });
    }
  }
}

export function fixIn(message: unknown): InputReport {
  const { header, status, latitude: lat, longitude: lon, altitude } = checked(FIX, message);
  if (status.status < 0 || !Number.isFinite(lat + lon)) throw new InputError("there is no fix");
  return { t: header.t, lat, lon, alt: Number.isFinite(altitude) ? altitude : undefined };
}
