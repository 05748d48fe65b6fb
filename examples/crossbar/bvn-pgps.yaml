weights: [2, 4, 2, 1, 1]
