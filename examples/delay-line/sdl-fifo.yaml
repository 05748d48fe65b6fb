# Four packets, read when the enable is 1.
buffer: 3
traffic:
  arrivals: [[0], [0], [0], [], [0]]
  enables: [0, 0, 0, 1, 0, 1, 1, 1]
