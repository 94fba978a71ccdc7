# A named set of obstacles on top of the base map, in any frame that TF connects to the map's.

std_msgs/Header header
string name                           # replaces the layer of this name
Obstacle[] obstacles                  # empty removes the layer
builtin_interfaces/Duration lifetime  # from arrival; zero: until replaced
