# Twelve slots, as four subframes of three.
frameSlots: 12
subframeSlots: 3
traffic:
  frames: [[5, 11, 0, 7, 2, 9, 4, 1, 10, 3, 8, 6]]
