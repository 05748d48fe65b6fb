# The last request moves two other connections.
ports: 6
edgePorts: 2
requests:
  - connect: [0, 0]
  - connect: [2, 4]
  - connect: [3, 2]
  - connect: [1, 3]
