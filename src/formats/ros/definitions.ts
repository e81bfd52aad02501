// The messages that are written. Those of ROS's own packages have the fields that they have in Humble.

const TYPES: Record<string, string> = {
  "builtin_interfaces/Time": "int32 sec, uint32 nanosec",
  "builtin_interfaces/Duration": "int32 sec, uint32 nanosec",
  "std_msgs/Header": "builtin_interfaces/Time stamp, string frame_id",
  "std_msgs/ColorRGBA": "float32 r, float32 g, float32 b, float32 a",
  "geometry_msgs/Point": "float64 x, float64 y, float64 z",
  "geometry_msgs/Vector3": "float64 x, float64 y, float64 z",
  "geometry_msgs/Quaternion": "float64 x 0, float64 y 0, float64 z 0, float64 w 1",
  "geometry_msgs/Pose": "geometry_msgs/Point position, geometry_msgs/Quaternion orientation",
  "sensor_msgs/CompressedImage": "std_msgs/Header header, string format, uint8[] data",
  "visualization_msgs/UVCoordinate": "float32 u, float32 v",
  "visualization_msgs/MeshFile": "string filename, uint8[] data",
  "visualization_msgs/Marker": `std_msgs/Header header, string ns, int32 id, int32 type, int32 action,
    geometry_msgs/Pose pose, geometry_msgs/Vector3 scale, std_msgs/ColorRGBA color,
    builtin_interfaces/Duration lifetime, bool frame_locked, geometry_msgs/Point[] points,
    std_msgs/ColorRGBA[] colors, string texture_resource, sensor_msgs/CompressedImage texture,
    visualization_msgs/UVCoordinate[] uv_coordinates, string text, string mesh_resource,
    visualization_msgs/MeshFile mesh_file, bool mesh_use_embedded_materials`,
  "visualization_msgs/MarkerArray": "visualization_msgs/Marker[] markers",
  "decitrack_msgs/Track": `uint64 track, string status, geometry_msgs/Point position,
    geometry_msgs/Vector3 velocity, float64[4] position_covariance, float64[4] velocity_covariance,
    float64 length, float64 breadth, float64 yaw, string classification, string identity, string name,
    float64 latitude, float64 longitude, float64 cpa, float64 tcpa, float64 risk, bool warning`,
  "decitrack_msgs/TrackArray": "std_msgs/Header header, decitrack_msgs/Track[] tracks",
};

/** A type's fields and then those of each type within it, as a bag holds them. */
export function definitionOf(root: string): string {
  const types = new Set([root]);
  for (const type of types)
    for (const inner of TYPES[type].match(/\w+\/\w+/g) ?? []) types.add(inner);
  const fieldsOf = (type: string): string => `${TYPES[type].replace(/,\s+/g, "\n")}\n`;
  return [...types]
    .map((type) => (type === root ? "" : `${"=".repeat(80)}\nMSG: ${type}\n`) + fieldsOf(type))
    .join("");
}
