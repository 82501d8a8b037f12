"""Robots at the far end of a real loopback websocket or pseudo-terminal. Neither has a watchdog."""

import base64
import binascii
import contextlib
import json
import math
import os
import select
import struct
import threading
import time

import cbor2
from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from neurohelm.robot.geometry import STILL, Pose, Velocity

PERIOD_S = 0.05
JPEG = b"\xff\xd8\xff\xe0 a picture"


class FarEnd:
    """Keeps its last velocity for ever. A test breaks it by changing its attributes."""

    def __init__(self):
        self.velocities = []
        self.arrivals_s = []
        self.pose = Pose()
        self.ranges_m = [3.0] * 72
        self.silent = set()
        self.motors_on = True
        self._stopping = threading.Event()
        self._threads = []

    @property
    def velocity(self):
        return self.velocities[-1] if self.velocities else STILL

    def __enter__(self):
        return self

    def __exit__(self, *details):
        self._stopping.set()
        for thread in self._threads:
            thread.join()

    def _obey(self, velocity):
        self.arrivals_s.append(time.perf_counter())
        self.velocities.append(velocity)

    def _spawn(self, *loops):
        for loop in loops:
            self._threads.append(threading.Thread(target=loop, daemon=True))
            self._threads[-1].start()

    def _roll_and_report(self):
        while not self._stopping.wait(PERIOD_S):
            if self.motors_on:
                self.pose = self.pose.rolled(self.velocity, PERIOD_S)
            self._report()


class Rosbridge(FarEnd):
    """Like the real one, it acknowledges nothing and silently drops a message of the wrong type or shape."""

    def __init__(self, velocity_type="geometry_msgs/msg/Twist", *, rosapi=True, tls=None, prefix=""):
        super().__init__()
        self.is_ros2 = "/msg/" in velocity_type
        separator = "/msg/" if self.is_ros2 else "/"
        sensors = {
            "/odom": "nav_msgs/Odometry",
            "/scan": "sensor_msgs/LaserScan",
            "/located": "geometry_msgs/PoseStamped",
            "/rfid": "std_msgs/String",
            "/camera/image_raw/compressed": "sensor_msgs/CompressedImage",
        }
        self.types = {prefix + topic: name.replace("/", separator) for topic, name in sensors.items()}
        self.types[prefix + "/cmd_vel"] = velocity_type
        self.rosapi = rosapi
        self.frozen_stamp_s = self.located = self.tag = None
        self._prefix = prefix
        self._subscriptions = {}
        self._server = serve(self._handle, "127.0.0.1", 0, ssl=tls, ping_interval=None, close_timeout=0.2)
        self.url = f"{'wss' if tls else 'ws'}://127.0.0.1:{self._server.socket.getsockname()[1]}"
        self._spawn(self._server.serve_forever, self._roll_and_report)

    def __exit__(self, *details):
        self.hang_up()
        self._server.shutdown()
        super().__exit__()

    def hang_up(self):
        for client in list(self._subscriptions):
            client.close()

    def say(self, frame):
        for client in list(self._subscriptions):
            client.send(frame)

    def _handle(self, client):
        subscriptions = self._subscriptions[client] = {}
        advertised = set()
        with contextlib.suppress(ConnectionClosed):
            for request in map(json.loads, client):
                topic, operation = request.get("topic"), request["op"]
                fits = topic in self.types and request.get("type") == self.types[topic]
                if operation == "call_service":
                    client.send(json.dumps(self._answer(request)))
                elif operation == "advertise" and fits:
                    advertised.add(topic)
                elif operation == "subscribe" and fits:
                    subscriptions[topic] = request.get("compression")
                elif operation == "publish" and topic in advertised:
                    self._take_velocity(self.types[topic], request["msg"])
        del self._subscriptions[client]

    def _answer(self, request):
        known = self.rosapi and request["service"] == "/rosapi/topic_type"
        values = {"type": self.types.get(request["args"]["topic"], "")} if known else "no such service"
        return {"op": "service_response", "id": request["id"], "values": values, "result": known}

    def _take_velocity(self, message_type, message):
        if message_type.endswith("Stamped"):
            if set(message) != {"header", "twist"}:
                return
            message = message["twist"]
        if set(message) == {"linear", "angular"}:
            self._obey(Velocity(message["linear"]["x"], message["angular"]["z"]))

    def _report(self):
        seconds, fraction = divmod(self.frozen_stamp_s or time.time(), 1)
        names = ("sec", "nanosec") if self.is_ros2 else ("secs", "nsecs")
        header = {"stamp": dict(zip(names, (int(seconds), int(fraction * 1e9)), strict=True))}
        scan = {"angle_min": 0.0, "angle_increment": math.tau / 72, "range_min": 0.1, "range_max": 8.0}
        messages = {
            "/odom": {"header": header, "pose": {"pose": _ros_pose(self.pose)}},
            "/scan": {"header": header, "ranges": self.ranges_m} | scan,
            "/located": self.located and {"header": header, "pose": _ros_pose(self.located)},
            "/rfid": self.tag and {"data": self.tag},
            "/camera/image_raw/compressed": {"header": header, "data": base64.b64encode(JPEG).decode()},
        }
        for client, subscriptions in list(self._subscriptions.items()):
            for topic, compression in list(subscriptions.items()):
                name = topic.removeprefix(self._prefix)
                if messages[name] and name.strip("/") not in self.silent:
                    with contextlib.suppress(ConnectionClosed):
                        client.send(_frame(topic, messages[name], compression))


def _ros_pose(pose):
    turn = {"x": 0.0, "y": 0.0, "z": math.sin(pose.heading_rad / 2), "w": math.cos(pose.heading_rad / 2)}
    return {"position": {"x": pose.x_m, "y": pose.y_m, "z": 0.0}, "orientation": turn}


def _frame(topic, message, compression):
    ranges = message.get("ranges")
    if compression == "cbor":
        packed = cbor2.CBORTag(85, struct.pack(f"<{len(ranges)}f", *ranges))
        return cbor2.dumps({"op": "publish", "topic": topic, "msg": message | {"ranges": packed}})
    if ranges:
        message = message | {"ranges": [value if math.isfinite(value) else None for value in ranges]}
    return json.dumps({"op": "publish", "topic": topic, "msg": message})


class SerialBase(FarEnd):
    """Like an Arduino, it misses what is sent while it starts, and prints rubbish meanwhile."""

    def __init__(self, ready="READY 1 ODOM SCAN", missed_greetings=0):
        import tty

        super().__init__()
        self.greeted = False
        self._ready = ready
        self._missed_greetings = missed_greetings
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        os.set_blocking(self._master, False)
        self.url = f"serial:{os.ttyname(self._slave)}"
        self._spawn(self._listen, self._roll_and_report)

    def __exit__(self, *details):
        super().__exit__()
        os.close(self._master)
        os.close(self._slave)

    def say(self, body):
        if body.split()[0].lower() not in self.silent:
            self.write(b"%s*%04X\r\n" % (body.encode(), binascii.crc_hqx(body.encode(), 0xFFFF)))

    def write(self, data):
        with contextlib.suppress(BlockingIOError):
            os.write(self._master, data)

    def _listen(self):
        unfinished = b""
        while not self._stopping.is_set():
            if select.select([self._master], [], [], PERIOD_S)[0]:
                *lines, unfinished = (unfinished + os.read(self._master, 4096)).split(b"\n")
                for body, _, checksum in (line.partition(b"*") for line in lines):
                    assert int(checksum, 16) == binascii.crc_hqx(body, 0xFFFF)
                    self._take(*body.decode().split())

    def _take(self, kind, *numbers):
        if kind == "HELLO" and self._missed_greetings:
            self._missed_greetings -= 1
            self.write(b"\xf0\x00 starting\n")
        elif kind == "HELLO":
            self.greeted = True
            self.say(self._ready)
        elif kind == "V" and self.greeted:
            self._obey(Velocity(*(int(number) / 1000 for number in numbers)))
            self.say("OK")

    def _report(self):
        if self.greeted and "ODOM" in self._ready:
            self.say("ODOM " + " ".join(str(round(1000 * value)) for value in self.pose))
        if self.greeted and "SCAN" in self._ready:
            ranges_mm = (0 if math.isnan(value) else round(1000 * min(value, 8)) for value in self.ranges_m)
            self.say("SCAN 0 87 8000 " + " ".join(map(str, ranges_mm)))
