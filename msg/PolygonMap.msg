# A base map: the inside of the boundary, less the obstacles. Shapes may overlap and cross.

std_msgs/Header header
geometry_msgs/Point[] boundary
Obstacle[] obstacles
