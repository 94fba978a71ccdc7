%YAML:1.0
zones:
  - {polygon: &p [[1, 0, 0], [2, 0, 0], [2, 1.5, 0]], weight: 4}
  - {polygon: [[0, 1], [9, 1], [9, 3], [0, 3]], weight: 0.5, direction: 0.2}
  - {polygon: [[1, 1], [1.2, 1], [1.2, 1.2]], keepout: true}
---
