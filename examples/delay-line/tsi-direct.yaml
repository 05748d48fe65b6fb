# Each slot of a frame names its place in the outgoing frame.
frameSlots: 4
traffic:
  frames: [[2, 0, 3, 1]]
