boundary: &b [[0, 0], [3, 0], ["3", 2], [0, 2e0]]
obstacles:
  - [[1, 0.8], [1.4, 0.8], [1.4, 1.2]] # box
walls: [*b]
points:
- - 0.5
  - 1.5
