# The keys leave in rising order.
frameSlots: 8
traffic:
  frames: [[5, 2, 7, 0, 3, 6, 1, 4]]
