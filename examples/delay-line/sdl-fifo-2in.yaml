# Header 1 goes before header 0.
buffer: 3
form: two-class
traffic:
  arrivals: [[0, 0], [0, 1], [1, 1], [0, 0], [1]]
