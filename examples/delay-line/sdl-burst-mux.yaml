# Three bursts of three cells. A burst's first header is its length.
inputs: 3
buffer: 26
longestBurst: 3
traffic:
  arrivals: [[null, 3, 3], [3, 0, 0], [0, 0, 0], [0]]
