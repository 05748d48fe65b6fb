ports: 9
edgePorts: 3
requests:
  - connect: [0, 4]
  - connect: [1, 5]
  - connect: [3, 3]
  - release: 0
  - connect: [8, 0]
