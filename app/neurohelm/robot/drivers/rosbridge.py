"""ROS 1 and ROS 2 robots, through rosbridge's websocket."""

import contextlib
import json
import logging
import math
import socket
import ssl
import struct
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator

from websockets.exceptions import ConnectionClosed, InvalidURI, WebSocketException
from websockets.sync.client import ClientConnection, connect

from neurohelm.protocol.errors import NeurohelmError
from neurohelm.robot.address import NONE, Address
from neurohelm.robot.drivers import ros_messages as ros
from neurohelm.robot.drivers.base import TimedPose
from neurohelm.robot.drivers.link import LinkedDriver
from neurohelm.robot.geometry import Velocity

CONNECT_S = 3.0
LOOKUP_S = 2.0
HEARTBEAT_S = 0.75
_PING_S = 0.2
_CAMERA_STALE_S = 1.0
_SENSORS = {
    # For each option: the default topic, its usual type, and the least milliseconds between messages.
    "odom": ("/odom", "nav_msgs/Odometry", 20),
    "scan": ("/scan", "sensor_msgs/LaserScan", 50),
    "pose": (NONE, "geometry_msgs/PoseWithCovarianceStamped", 50),
    "tags": (NONE, "std_msgs/String", 20),
    "camera": ("/camera/image_raw/compressed", "sensor_msgs/CompressedImage", 200),
}
_DISCARD_UNSENT = struct.pack("HH" if sys.platform == "win32" else "ii", 1, 0)
_LOG = logging.getLogger(__name__)
_LOG.addHandler(logging.NullHandler())


class RosbridgeDriver(LinkedDriver):
    def __init__(self, address: Address) -> None:
        super().__init__()
        self._url = address.location
        self.description = f"rosbridge at {self._url}"
        self._velocity_topic = _absolute(address.text("cmd_vel", "/cmd_vel"))
        self._declared_type = address.choice("type", NONE, *ros.VELOCITY_TYPES)
        topics = {sensor: address.text(sensor, default) for sensor, (default, _, _) in _SENSORS.items()}
        self._sensor_of = {_absolute(topic): sensor for sensor, topic in topics.items() if topic != NONE}
        self.has_scanner, self.has_odometry, self.has_fixes = (
            topics[sensor] != NONE for sensor in ("scan", "odom", "pose")
        )
        self._mount = address.pose("mount")
        self._scan_as_cbor = address.choice("encoding", "cbor", "json") == "cbor"
        self._authority = address.text("ca", NONE)
        self._secure = address.scheme == "wss"
        self._image = (-math.inf, b"")

    def camera(self) -> bytes | None:
        time_s, image = self._image
        return image if time.monotonic() - time_s <= _CAMERA_STALE_S else None

    def _open(self, cleanup: contextlib.ExitStack) -> None:
        self._socket = self._dial(cleanup)
        # Velocities that a broken link has held up must not be delivered when it recovers.
        self._socket.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _DISCARD_UNSENT)
        self._clocks: defaultdict[str, ros.StampClock] = defaultdict(ros.StampClock)
        self._pong: threading.Event | None = None
        self._pinged_s = -math.inf
        types = self._look_up_types([self._velocity_topic, *self._sensor_of])
        self._velocity_type = self._checked_velocity_type(types.get(self._velocity_topic))
        self._send(op="advertise", topic=self._velocity_topic, type=self._velocity_type, queue_size=1)
        separator = "/msg/" if "/msg/" in self._velocity_type else "/"
        for topic, sensor in self._sensor_of.items():
            _, usual_type, throttle_ms = _SENSORS[sensor]
            self._send(
                op="subscribe",
                topic=topic,
                type=types.get(topic) or usual_type.replace("/", separator),
                throttle_rate=throttle_ms,
                queue_length=1,
                compression="cbor" if sensor == "scan" and self._scan_as_cbor else "none",
            )

    def _receive(self) -> None:
        self._check_heartbeat()
        envelope = self._next_envelope(0.1)
        # A message that makes no sense counts as none: the sensor goes stale and the gate stops the chair.
        with contextlib.suppress(*ros.MALFORMED):
            self._take(self._sensor_of[envelope["topic"]], envelope["msg"])

    def _write(self, velocity: Velocity) -> None:
        message = ros.velocity_message(velocity, self._velocity_type)
        self._send(op="publish", topic=self._velocity_topic, msg=message)

    def _check_heartbeat(self) -> None:
        """The library's own keepalive would close the socket before a last zero could be sent on it."""
        waited_s = time.monotonic() - self._pinged_s
        if self._pong and not self._pong.is_set():
            if waited_s > HEARTBEAT_S:
                raise TimeoutError("the bridge no longer answers pings")
        elif waited_s > _PING_S:
            with _as_connection_error():
                self._pong, self._pinged_s = self._socket.ping(), time.monotonic()

    def _take(self, sensor: str, message: ros.Message) -> None:
        time_s = self._clocks[sensor].time_s(message, time.monotonic())
        match sensor:
            case "odom":
                self._update(odometry=TimedPose(time_s, ros.read_pose(message)))
            case "scan":
                self._update(scan=ros.read_scan(message, time_s, self._mount))
            case "pose":
                self._update(fix=TimedPose(time_s, ros.read_pose(message)))
            case "tags":
                self._update(tag=ros.read_tag(message, time_s))
            case "camera":
                self._image = (time_s, ros.read_image(message))

    def _dial(self, cleanup: contextlib.ExitStack) -> ClientConnection:
        try:
            return cleanup.enter_context(
                connect(
                    self._url,
                    ssl=self._tls() if self._secure else None,
                    proxy=None,
                    compression=None,
                    open_timeout=CONNECT_S,
                    ping_interval=None,
                    close_timeout=0.25,
                    max_size=8_000_000,
                    logger=_LOG,
                )
            )
        except ssl.SSLCertVerificationError as error:
            raise NeurohelmError(
                f"The certificate of {self._url} is not trusted ({error.verify_message}). "
                "Name the robot's certificate in the address, with ?ca=FILE."
            ) from error
        except (InvalidURI, ValueError) as error:
            raise NeurohelmError(f"'{self._url}' is not a valid address. Write ws://HOST:9090.") from error
        except (OSError, WebSocketException) as error:
            raise NeurohelmError(
                f"Cannot reach the robot at {self._url} ({getattr(error, 'strerror', None) or error}). "
                "Check that it is switched on, that rosbridge is running on it, and the address and port."
            ) from error

    def _tls(self) -> ssl.SSLContext:
        try:
            return ssl.create_default_context(cafile=None if self._authority == NONE else self._authority)
        except OSError as error:
            raise NeurohelmError(
                f"Cannot read the certificate {self._authority}. Give the path of a PEM file."
            ) from error

    def _look_up_types(self, topics: Iterable[str]) -> dict[str, str]:
        """Ask rosapi. It answers "" for a topic that it does not know, and nothing if it is not running."""
        waiting, types = set(topics), {}
        for topic in waiting:
            self._send(op="call_service", id=topic, service="/rosapi/topic_type", args={"topic": topic})
        deadline_s = time.monotonic() + LOOKUP_S
        while waiting and (left_s := deadline_s - time.monotonic()) > 0:
            reply = self._next_envelope(left_s)
            with contextlib.suppress(*ros.MALFORMED):
                waiting.remove(reply["id"])
                types[reply["id"]] = str(reply["values"]["type"])
        return types

    def _checked_velocity_type(self, looked_up: str | None) -> str:
        """The bridge drops a message of the wrong type without a word, so the type is never guessed."""
        message_type = looked_up or self._declared_type
        if message_type == NONE:
            raise NeurohelmError(
                f"The robot at {self._url} does not say what {self._velocity_topic} takes. Start its base "
                "and rosapi, or name the topic and its type in the address: "
                "?cmd_vel=/cmd_vel&type=geometry_msgs/msg/TwistStamped."
            )
        if message_type not in ros.VELOCITY_TYPES:
            raise NeurohelmError(
                f"{self._velocity_topic} takes {message_type}, not Twist or TwistStamped. "
                "Name the robot's velocity topic in the address, with ?cmd_vel=TOPIC."
            )
        return message_type

    def _next_envelope(self, timeout_s: float) -> ros.Message:
        """Empty if nothing that can be read arrives in time."""
        with _as_connection_error(), contextlib.suppress(TimeoutError, *ros.MALFORMED):
            return ros.decode(self._socket.recv(timeout_s))
        return {}

    def _send(self, **envelope: object) -> None:
        with _as_connection_error():
            self._socket.send(json.dumps(envelope))


@contextlib.contextmanager
def _as_connection_error() -> Iterator[None]:
    try:
        yield
    except ConnectionClosed as error:
        raise ConnectionError from error


def _absolute(topic: str) -> str:
    return "/" + topic.lstrip("/")
