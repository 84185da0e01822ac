# Two TurtleBot3 Burgers on odometry. Each runs its own rosbridge.
driver: rosbridge
frame:
  cellMetres: 0.61
preset: turtlebot3-lds02
ros: jazzy
walls: align # The room's walls run along the grid
vehicles:
  - id: 0
    url: ws://turtlebot0.example:9090
    start: { x: 0, y: 0, heading: E }
  - id: 1
    url: ws://turtlebot1.example:9090
    start: { x: 9, y: 4, heading: N }
