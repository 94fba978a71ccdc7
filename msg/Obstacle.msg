# Something to keep away from. Its points count as seen from above, in the frame of the map.

uint8 POLYGON=0  # filled by the non-zero rule
uint8 WALL=1     # a polyline without thickness
uint8 POINTS=2   # posts without thickness

uint8 kind
geometry_msgs/Point[] points
