#!/usr/bin/env python3
"""Stops a ROS 2 base whose velocity commands have ceased. Run it on the robot itself:

    python3 cmd_vel_watchdog.py --ros-args -p stamped:=true -r __ns:=/robot0

`stamped` is true for a base that takes TwistStamped. `timeout` is in seconds.
"""
import time

import rclpy
from geometry_msgs.msg import Twist, TwistStamped


def main():
    rclpy.init()
    node = rclpy.create_node("cmd_vel_watchdog")
    stamped = node.declare_parameter("stamped", False).value
    timeout = node.declare_parameter("timeout", 0.5).value
    kind = TwistStamped if stamped else Twist
    publisher = node.create_publisher(kind, "cmd_vel", 10)
    driven_at = None

    def hear(message):
        nonlocal driven_at
        twist = message.twist if stamped else message
        driven_at = time.monotonic() if twist.linear.x or twist.angular.z else None

    def check():
        # The stop is repeated until it comes back on the topic.
        if driven_at is None or time.monotonic() - driven_at < timeout:
            return
        stop = kind()
        if stamped:
            stop.header.stamp = node.get_clock().now().to_msg()
        publisher.publish(stop)
        node.get_logger().warning("the velocity commands have ceased, so the base is stopped")

    node.create_subscription(kind, "cmd_vel", hear, 10)
    node.create_timer(0.05, check)
    try:
        rclpy.spin(node)
    except KeyboardInterrupt:
        pass


if __name__ == "__main__":
    main()
