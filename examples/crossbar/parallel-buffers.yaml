# "via" is the buffer that each cell goes to.
ports: 3
arrivals:
  - [0, 0, 0]
  - [0, 1, 1]
  - [2, 2, 1]
