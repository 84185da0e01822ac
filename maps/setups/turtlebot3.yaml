# Two TurtleBot3s on ROS 2, with odometry and their laser scanners. Each runs its own rosbridge.
driver: rosbridge
frame:
  cellMetres: 0.61
ros: 2
commandType: TwistStamped # Twist on Humble
scanMount: { x: -0.032 }
vehicles:
  - id: 0
    url: ws://turtlebot0.example:9090
    start: { x: 0, y: 0, heading: E }
  - id: 1
    url: ws://turtlebot1.example:9090
    start: { x: 9, y: 4, heading: N }
