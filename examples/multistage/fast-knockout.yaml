outputs: 4
keys: [3, 7, 1, 6, 8, 2, 5, 4]
