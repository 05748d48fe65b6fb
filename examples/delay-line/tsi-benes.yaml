# Two frames with no gap. The second has an empty slot.
frameSlots: 4
traffic:
  frames: [[3, 2, 1, 0], [1, null, 0, 2]]
