# A 12 m x 8 m workshop. Between (1.5, 2.0) and (10.5, 2.0), a robot with a clearance of 0.2 m takes
# the 0.7 m gap in the middle wall; one with 0.45 m has to go round the top.
image: demo.png
resolution: 0.05
origin: [0.0, 0.0, 0.0]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
