# Topics that ros_gz_bridge carries. The Gazebo names are set in gazebo/robot.sdf.
- ros_topic_name: /clock
  ros_type_name: rosgraph_msgs/msg/Clock
  gz_topic_name: /clock
  gz_type_name: gz.msgs.Clock
  direction: GZ_TO_ROS

- ros_topic_name: /tf
  ros_type_name: tf2_msgs/msg/TFMessage
  gz_topic_name: /robot/tf
  gz_type_name: gz.msgs.Pose_V
  direction: GZ_TO_ROS

- ros_topic_name: odom
  ros_type_name: nav_msgs/msg/Odometry
  gz_topic_name: /robot/odom
  gz_type_name: gz.msgs.Odometry
  direction: GZ_TO_ROS

- ros_topic_name: scan
  ros_type_name: sensor_msgs/msg/LaserScan
  gz_topic_name: /robot/scan
  gz_type_name: gz.msgs.LaserScan
  direction: GZ_TO_ROS

- ros_topic_name: cmd_vel
  ros_type_name: geometry_msgs/msg/Twist
  gz_topic_name: /robot/cmd_vel
  gz_type_name: gz.msgs.Twist
  direction: ROS_TO_GZ
