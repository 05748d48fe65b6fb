# Two packets in each of four slots, so one is lost. A header of 0 is a packet for the only output.
buffer: 3
traffic:
  arrivals: [[0, 0], [0, 0], [0, 0], [0, 0]]
