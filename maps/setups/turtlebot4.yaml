# Two TurtleBot4s, which AMCL localises on one map. Each runs its own rosbridge.
driver: rosbridge
frame:
  cellMetres: 0.61
  originX: -3.05 # The grid's lower-left corner, in the map's frame
  originY: -1.525
preset: turtlebot4
ros: jazzy
vehicles:
  - { id: 0, url: "ws://turtlebot0.example:9090" }
  - { id: 1, url: "ws://turtlebot1.example:9090" }
