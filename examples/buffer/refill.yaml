# The set-up is shorter than a DRAM access, so each circuit gets a lead-in.
demand:
  - [0, 21, 6]
  - [9, 0, 17]
  - [18, 5, 3]
reconfigSlots: 2
blockCells: 8
accessSlots: 6
