# The cells that cross in slot 0 are the heaviest matching.
ports: 4
backlog:
  - [3, 4, 0, 0]
  - [5, 0, 2, 2]
  - [0, 0, 0, 3]
  - [0, 1, 0, 1]
