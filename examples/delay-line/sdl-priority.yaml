# The largest header leaves first, and the smallest is lost.
fibres: [1, 2, 1]
traffic:
  arrivals: [[58], [53], [75], [27], [192], [99]]
  enables: [0, 0, 0, 0, 0, 1]
