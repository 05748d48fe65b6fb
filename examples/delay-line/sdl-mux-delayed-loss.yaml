# The last packet is lost a slot later than in the ideal queue.
inputs: 3
buffer: 2
traffic:
  arrivals: [[0, 0, null], [0, 0, 0], [0, 0, 0]]
