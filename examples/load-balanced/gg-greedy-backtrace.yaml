# The greedy pass leaves row 2 short, and one path repairs it.
allowed: [[1, 1, 1], [1, 1, 1], [1, 1, 0]]
rowSums: [2, 1, 1]
columnSums: [2, 1, 1]
