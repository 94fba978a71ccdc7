# Something to keep away from. Only x and y of the points count.

uint8 POLYGON=0  # filled by the non-zero rule
uint8 WALL=1     # a polyline without thickness
uint8 POINTS=2   # posts without thickness

uint8 kind
geometry_msgs/Point[] points
