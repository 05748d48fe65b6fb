kind: x2
factors: [3, 2]
outputs: [2, 0, 1, 4, 5, 3]
