rates:
  - [3, 2, 1]
  - [3, 1, 4]
  - [1, 5, 2]
frameSlots: 10
