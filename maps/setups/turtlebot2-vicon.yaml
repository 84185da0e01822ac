# Two TurtleBot 2s on ROS 1, with Vicon and four ultrasonic sensors each, behind one rosbridge.
driver: rosbridge
frame:
  cellMetres: 0.61
  originX: -3.05 # The grid's lower-left corner, in Vicon's frame
  originY: -1.525
url: ws://lab.example:9090
ros: 1
commandTopic: mobile_base/commands/velocity
commandType: Twist
poseType: TransformStamped
rangeTopics: { front: sonar/front, left: sonar/left, back: sonar/back, right: sonar/right }
rangeOffsetMetres: 0.16
vehicles:
  - id: 0
    namespace: robot0
    poseTopic: /vicon/robot0/robot0
  - id: 1
    namespace: robot1
    poseTopic: /vicon/robot1/robot1
