"""Writes the bags in this folder with rosbags, which shares no code with decitrack.

In each, a robot drives and turns, and its sensors see one target with no error. The target is at
(6 + t, 3, 0.9) in the root frame, t seconds after the start.
"""
import shutil
import tempfile
from pathlib import Path

import numpy as np
from rosbags.interfaces import Nodetype
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

START, TIMES = 1_710_410_400, np.arange(15) / 10
STORE = get_typestore(Stores.ROS2_HUMBLE)
HEADER, POINT, VECTOR = "std_msgs/Header header", "geometry_msgs/Point", "geometry_msgs/Vector3"
DETECTION = HEADER + "\nvision_msgs/ObjectHypothesisWithPose[] results\nvision_msgs/BoundingBox{} bbox\nstring id"
for name, text in {
    "radar_msgs/msg/RadarReturn": "float32 range\nfloat32 azimuth\nfloat32 elevation\nfloat32 doppler_velocity\nfloat32 amplitude",
    "radar_msgs/msg/RadarScan": f"{HEADER}\nradar_msgs/RadarReturn[] returns",
    "radar_msgs/msg/RadarTrack": f"unique_identifier_msgs/UUID uuid\n{POINT} position\n{VECTOR} velocity\n{VECTOR} acceleration\n{VECTOR} size\nuint16 classification",
    "radar_msgs/msg/RadarTracks": f"{HEADER}\nradar_msgs/RadarTrack[] tracks",
    "vision_msgs/msg/ObjectHypothesis": "string class_id\nfloat64 score",
    "vision_msgs/msg/ObjectHypothesisWithPose": "vision_msgs/ObjectHypothesis hypothesis\ngeometry_msgs/PoseWithCovariance pose",
    "vision_msgs/msg/Point2D": "float64 x\nfloat64 y",
    "vision_msgs/msg/Pose2D": "vision_msgs/Point2D position\nfloat64 theta",
    "vision_msgs/msg/BoundingBox2D": "vision_msgs/Pose2D center\nfloat64 size_x\nfloat64 size_y",
    "vision_msgs/msg/BoundingBox3D": f"geometry_msgs/Pose center\n{VECTOR} size",
    "vision_msgs/msg/Detection2D": DETECTION.format("2D"),
    "vision_msgs/msg/Detection3D": DETECTION.format("3D"),
    "vision_msgs/msg/Detection2DArray": f"{HEADER}\nvision_msgs/Detection2D[] detections",
    "vision_msgs/msg/Detection3DArray": f"{HEADER}\nvision_msgs/Detection3D[] detections",
}.items():
    STORE.register(get_types_from_msg(text, name))


def filled(node, value):
    """A field from plain values, with zeros for what they leave out."""
    kind, detail = node
    if kind == Nodetype.NAME:
        return STORE.types[detail](**{key: filled(of, (value or {}).get(key)) for key, of in STORE.fielddefs[detail][1]})
    if kind == Nodetype.BASE:
        return ("" if detail[0] == "string" else 0) if value is None else value
    item, length = detail
    items = [filled(item, each) for each in ([None] * length if value is None else value)]
    return np.array(items, item[1][0]) if item[0] == Nodetype.BASE else items


def pose(x=0.0, y=0.0, z=0.0, yaw=0.0, pitch=0.0, roll=0.0):
    matrix = np.eye(4)
    for angle, (a, b) in ((yaw, (0, 1)), (pitch, (2, 0)), (roll, (1, 2))):
        turn = np.eye(4)
        turn[[a, a, b, b], [a, b, a, b]] = np.cos(angle), -np.sin(angle), np.sin(angle), np.cos(angle)
        matrix = matrix @ turn
    matrix[:3, 3] = x, y, z
    return matrix


def xyz(values):
    return dict(zip("xyz", map(float, values)))


def quaternion(matrix):
    """The axis is what the rotation leaves alone."""
    r = matrix[:3, :3]
    axis = np.linalg.svd(r - np.eye(3))[2][-1]
    angle = np.arctan2(axis @ [r[2, 1] - r[1, 2], r[0, 2] - r[2, 0], r[1, 0] - r[0, 1]], np.trace(r) - 1)
    return xyz(axis * np.sin(angle / 2)) | {"w": np.cos(angle / 2)}


def header(t, frame):
    return {"header": {"stamp": {"sec": START + int(t), "nanosec": round(t % 1 * 1e9)}, "frame_id": frame}}


def tf(t, *links):
    return "tf2_msgs/msg/TFMessage", {"transforms": [
        header(t, parent) | {"child_frame_id": child, "transform": {"translation": xyz(m[:3, 3]), "rotation": quaternion(m)}}
        for parent, child, m in links]}


def robot(t):
    return pose(0.5 * t, 0.2 * t, 0, yaw=0.3 + 0.2 * t)


MOUNTS = {
    "laser": pose(0.2, 0, 0.9, yaw=2.5, roll=np.pi),
    "radar": pose(0.4, -0.1, 0.5, yaw=0.2, pitch=-0.1, roll=0.05),
    "optical": pose(0.1, 0, 1.5, yaw=0.1, pitch=0.2) @ pose(yaw=-np.pi / 2, roll=-np.pi / 2),
    "antenna": pose(-0.5, 0.3, 1),
    "imu": pose(yaw=np.pi / 2, roll=np.pi),
}
STATIC = [("base_link", frame, mount) for frame, mount in MOUNTS.items()]
RESULTS = {"results": [{"hypothesis": {"class_id": name, "score": score}} for name, score in (("dog", 0.1), ("person", 0.8))]}


def seen(t, frame):
    return (np.linalg.inv(robot(t) @ MOUNTS[frame]) @ [6 + t, 3, 0.9, 1])[:3]


def doppler(t):
    return (np.linalg.norm(seen(t + 1e-4, "radar")) - np.linalg.norm(seen(t - 1e-4, "radar"))) / 2e-4


def laser(t):
    x, y, _ = seen(t, "laser")
    return "sensor_msgs/msg/LaserScan", header(t, "laser") | {
        "angle_min": np.arctan2(y, x) - 0.02, "angle_increment": 0.01, "range_min": 0.1, "range_max": 12.0,
        "ranges": [np.inf, 0.0, np.hypot(x, y), np.nan, 12.0]}


def cloud(t):
    points = np.array([[*seen(t, "radar"), doppler(t)], [np.nan] * 4], "<f4")
    return "sensor_msgs/msg/PointCloud2", header(t, "radar") | {
        "height": 2, "width": 1, "point_step": 16, "row_step": 16, "data": points.tobytes(),
        "fields": [{"name": name, "offset": 4 * k, "datatype": 7, "count": 1} for k, name in enumerate(["x", "y", "z", "Doppler"])]}


def returns(t):
    x, y, z = seen(t, "radar")
    return "radar_msgs/msg/RadarScan", header(t, "radar") | {"returns": [{
        "range": np.linalg.norm([x, y, z]), "azimuth": np.arctan2(y, x), "elevation": np.arctan2(z, np.hypot(x, y)),
        "doppler_velocity": doppler(t)}]}


def everything():
    yield 0, "/tf_static", tf(0, *STATIC)
    to_odom = pose(10, -4, 0, yaw=1)
    for t in TIMES:
        x, y, z = seen(t, "optical")
        yield t, "/scan", laser(t)
        yield t, "/tf", tf(t, ("map", "odom", to_odom), ("odom", "base_link", np.linalg.inv(to_odom) @ robot(t)))
        yield t, "/cloud", cloud(t)
        yield t, "/returns", returns(t)
        yield t, "/tracks", ("radar_msgs/msg/RadarTracks", header(t, "radar") | {"tracks": [
            {"uuid": {"uuid": range(16)}, "position": xyz(seen(t, "radar"))}]})
        yield t, "/objects", ("vision_msgs/msg/Detection3DArray", header(t, "optical") | {"detections": [
            RESULTS | {"bbox": {"center": {"position": xyz([x, y, z])}, "size": xyz([0.6, 0.4, 1.8])}}]})
        yield t, "/mapped", ("vision_msgs/msg/Detection3DArray", header(t, "map") | {"detections": [
            RESULTS | {"bbox": {"center": {"position": xyz([6 + t, 3, 0.9])}}}]})
        yield t, "/boxes", ("vision_msgs/msg/Detection2DArray", header(t, "optical") | {"detections": [
            RESULTS | {"bbox": {"center": {"position": {"x": 320 + 500 * x / z, "y": 240 + 500 * y / z}},
                                "size_x": 250 / z, "size_y": 900 / z}}]})
        yield t, "/camera_info", ("sensor_msgs/msg/CameraInfo", header(t, "optical") | {
            "width": 640, "height": 480, "distortion_model": "plumb_bob", "d": [0] * 5, "k": [500, 0, 320, 0, 500, 240, 0, 0, 1]})
        yield t, "/image", ("sensor_msgs/msg/Image", header(t, "optical"))


def odometry():
    """One topic after another, with no /tf, and odometry of a frame that is not the root."""
    lift = pose(z=0.1)
    for t in TIMES:
        yield t, "/scan", laser(t)
    yield 0, "/tf_static", tf(0, ("base_footprint", "base_link", lift), ("base_link", "laser", np.linalg.inv(lift) @ MOUNTS["laser"]))
    for t in TIMES:
        body = robot(t) @ lift
        yield t, "/odom", ("nav_msgs/msg/Odometry", header(t, "odom") | {
            "child_frame_id": "base_link", "pose": {"pose": {"position": xyz(body[:3, 3]), "orientation": quaternion(body)}}})


def satellites():
    """The root frame is where the equator meets the meridian of 10 degrees east."""
    yield 0, "/tf_static", tf(0, *STATIC)
    for t in TIMES:
        east, north = (robot(t) @ MOUNTS["antenna"])[:2, 3]
        yield t, "/fix", ("sensor_msgs/msg/NavSatFix", header(t, "antenna") | {
            "latitude": north / 110574.28, "longitude": 10 + east / 111319.49, "altitude": 250.0})
        yield t, "/imu", ("sensor_msgs/msg/Imu", header(t, "imu") | {"orientation": quaternion(robot(t) @ MOUNTS["imu"])})
        yield t, "/returns", returns(t)


def write(name, messages, compression):
    with tempfile.TemporaryDirectory() as scratch:
        writer, connections = Writer(Path(scratch, "bag"), version=9, storage_plugin=StoragePlugin.MCAP), {}
        if compression:
            writer.set_compression(compression, CompressionFormat.ZSTD)
        with writer:
            for t, topic, (kind, value) in messages:
                if topic not in connections:
                    connections[topic] = writer.add_connection(topic, kind, typestore=STORE)
                data = STORE.serialize_cdr(filled((Nodetype.NAME, kind), value), kind)
                writer.write(connections[topic], START * 10**9 + round(t * 1e9), data)
        shutil.copy(next(Path(scratch, "bag").glob("*.mcap*")), Path(__file__).parent / name)


write("everything.mcap", everything(), CompressionMode.STORAGE)
write("odometry.mcap", odometry(), CompressionMode.MESSAGE)
write("satellites.mcap.zstd", satellites(), CompressionMode.FILE)
