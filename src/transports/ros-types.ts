// The types of ROS 2 message that are read, and so are worth subscribing to.

/** Those that tell of targets. */
export const SENSOR_TYPES = [
  "sensor_msgs/msg/LaserScan",
  "sensor_msgs/msg/PointCloud2",
  "radar_msgs/msg/RadarScan",
  "radar_msgs/msg/RadarTracks",
  "vision_msgs/msg/Detection2DArray",
  "vision_msgs/msg/Detection3DArray",
] as const;
export type SensorType = (typeof SENSOR_TYPES)[number];

/** Those that tell of the robot itself. */
export const RIG_TYPES = [
  "tf2_msgs/msg/TFMessage",
  "nav_msgs/msg/Odometry",
  "sensor_msgs/msg/NavSatFix",
  "sensor_msgs/msg/Imu",
  "sensor_msgs/msg/CameraInfo",
] as const;
export type RigType = (typeof RIG_TYPES)[number];

/** A topic as a bag or a bridge announces it. */
export interface Advertised {
  topic: string;
  schemaName: string;
  encoding: string;
  schemaEncoding?: string;
}

export const isSensorType = (type: string): type is SensorType =>
  SENSOR_TYPES.some((each) => each === type);

export const isReadable = ({ schemaName, encoding, schemaEncoding }: Advertised): boolean =>
  encoding === "cdr" &&
  (schemaEncoding ?? "ros2msg") === "ros2msg" &&
  [...SENSOR_TYPES, ...RIG_TYPES].some((type) => type === schemaName);

/** A choice of topics leaves out the other sensors, and the other topics of a chosen one's type. */
export function isChosen(one: Advertised, all: Advertised[], chosen: string[]): boolean {
  const isNamed = ({ topic }: Advertised): boolean =>
    chosen.includes(topic) || chosen.includes(topic.slice(1));
  if (chosen.length === 0 || isNamed(one) || one.schemaName.endsWith("/TFMessage")) return true;
  const hasRival = all.some((other) => other.schemaName === one.schemaName && isNamed(other));
  return !(isSensorType(one.schemaName) || hasRival);
}
