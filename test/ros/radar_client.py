"""A vehicle's sensors and its operator's client in one rclpy node. It runs inside peer.py."""
import math
import random
import struct

from geometry_msgs.msg import TransformStamped
from radar_msgs.msg import RadarTrack, RadarTracks
from sensor_msgs.msg import PointCloud2, PointField
from std_srvs.srv import Empty
from tf2_msgs.msg import TFMessage

LIDAR_AT, RADAR_AT = (1.0, 0.0, 1.8), (3.0, 0.0, 0.6)
# The radar is really this far from where TF has it.
SHIFT, YAW = (0.1, -0.05), 0.04
PLACES = [(7, 2), (9, -3), (12, 0), (14, 5), (17, -6), (20, 1), (6, -1)]
GROUND = [(x - 5.0, y - 15.0, 0.0) for x in range(30) for y in range(30)]
TRIPOD = [(dx, dy, 0.6 + dz) for dx in (-0.03, 0.03) for dy in (-0.06, 0, 0.06) for dz in (-0.06, 0, 0.06)]
world = {'place': None, 'tick': 0}
random.seed(1)


def mount(child, at):
    message = TransformStamped(child_frame_id=child)
    message.header.frame_id = 'base_link'
    shift = message.transform.translation
    shift.x, shift.y, shift.z = at
    return message


def stamped(message, frame):
    """The sensors' clock runs faster than life, which keeps the test short."""
    message.header.frame_id = frame
    message.header.stamp.sec, tenths = divmod(10_000 + 2 * world['tick'], 10)
    message.header.stamp.nanosec = tenths * 100_000_000
    return message


def sense():
    world['tick'] += 1
    points, tracks = GROUND, []
    if world['place']:
        px, py = world['place']
        points = GROUND + [(px + x, py + y, z) for x, y, z in TRIPOD]
        x, y = px - RADAR_AT[0] - SHIFT[0], py - RADAR_AT[1] - SHIFT[1]
        tracks = [RadarTrack()]
        tracks[0].position.x = math.cos(YAW) * x + math.sin(YAW) * y + random.gauss(0, 0.02)
        tracks[0].position.y = math.cos(YAW) * y - math.sin(YAW) * x + random.gauss(0, 0.02)
    radar.publish(stamped(RadarTracks(tracks=tracks), 'front/radar_link'))
    data = b''.join(struct.pack('<fff', x - LIDAR_AT[0], y - LIDAR_AT[1], z - LIDAR_AT[2]) for x, y, z in points)
    fields = [PointField(name=name, offset=4 * i, datatype=7, count=1) for i, name in enumerate('xyz')]
    cloud = PointCloud2(height=1, width=len(points), fields=fields, point_step=12, row_step=len(data), data=data)
    lidar.publish(stamped(cloud, 'top_lidar'))


def add_pair(place):
    world['place'] = place
    call(Empty, 'add_lidar_radar_pair')


lidar = node.create_publisher(PointCloud2, 'input_lidar_pointcloud', BEST_EFFORT)
radar = node.create_publisher(RadarTracks, 'input_radar_msg', BEST_EFFORT)
frames = node.create_publisher(TFMessage, '/tf_static', LATCHED)
frames.publish(TFMessage(transforms=[mount('top_lidar', LIDAR_AT), mount('front/radar_link', RADAR_AT)]))
node.create_timer(0.04, sense)
spin(0.2)
say('sensing')
