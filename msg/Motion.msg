# A piece of a path that is driven with the steering held still.

uint8 LINE=0
uint8 ARC=1
uint8 TURN=2  # on the spot

uint8 NONE=0  # the gear of a turn
uint8 FORWARD=1
uint8 REVERSE=2

uint8 kind
uint8 gear
float64 length            # that the robot's origin travels
float64 curvature         # yaw for each metre forwards, positive to the left; 0 for a turn
float64 turn              # the change of yaw, anticlockwise
geometry_msgs/Pose start  # in the path's frame
