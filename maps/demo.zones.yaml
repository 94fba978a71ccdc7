# Traffic rules for demo.yaml. From (1.5, 2.0) to (10.5, 2.0) a small robot takes the gap in the middle
# wall; on the way back it must go round the top.
zones:
  # The gap is one-way, eastbound.
  - polygon: [[5.3, 2.0], [6.7, 2.0], [6.7, 3.2], [5.3, 3.2]]
    direction: 0
  # A westbound lane over the top.
  - polygon: [[4.2, 6.2], [7.8, 6.2], [7.8, 7.2], [4.2, 7.2]]
    weight: 0.5
    direction: 3.1416
  # A packing area, where people work.
  - polygon: [[2.4, 3.2], [3.9, 3.2], [3.9, 5.2], [2.4, 5.2]]
    weight: 4
  # A spill.
  - polygon: [[9.0, 5.9], [9.6, 5.7], [9.9, 6.3], [9.3, 6.6]]
    keepout: true
