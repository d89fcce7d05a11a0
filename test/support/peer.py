"""Runs the Python in its argument as an rclpy node: the independent other end of the ROS tests."""
import json
import os
import select
import sys
import textwrap
import time

import rclpy
from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

LATCHED = QoSProfile(depth=10, durability=DurabilityPolicy.TRANSIENT_LOCAL)
BEST_EFFORT = QoSProfile(depth=10, reliability=ReliabilityPolicy.BEST_EFFORT)


def plain(value):
    if hasattr(value, 'get_fields_and_field_types'):
        return {name: getattr(value, name) for name in value.get_fields_and_field_types()}
    return value.tolist() if hasattr(value, 'tolist') else list(value)


def say(value):
    """Hands a value, which may hold messages, to the test."""
    print(json.dumps(value, default=plain).replace('NaN', 'null'), flush=True)


def spin_until(is_true):
    while not is_true():
        if os.getppid() != PARENT:
            sys.exit(1)
        rclpy.spin_once(node, timeout_sec=0.05)


def spin(seconds=float('inf')):
    end = time.monotonic() + seconds
    spin_until(lambda: time.monotonic() > end)


def result_of(future):
    spin_until(future.done)
    return future.result()


def call(service_type, name, **request):
    client = clients[name] = clients.get(name) or node.create_client(service_type, name)
    spin_until(client.service_is_ready)
    return result_of(client.call_async(service_type.Request(**request)))


def receive(message_type, name, qos=10, where=lambda message: True):
    """The first message for which `where` holds."""
    found = []
    subscription = node.create_subscription(message_type, name, lambda m: where(m) and found.append(m), qos)
    spin_until(lambda: found)
    node.destroy_subscription(subscription)
    return found[0]


def answer_questions():
    """Spins, and evaluates each line of standard input."""
    while True:
        spin_until(lambda: select.select([sys.stdin], [], [], 0)[0])
        say(eval(json.loads(sys.stdin.readline()), globals()))


PARENT = os.getppid()
clients = {}
rclpy.init()
node = rclpy.create_node(sys.argv[2])
try:
    exec(textwrap.dedent(sys.argv[1]))
except (KeyboardInterrupt, rclpy.executors.ExternalShutdownException):
    pass
