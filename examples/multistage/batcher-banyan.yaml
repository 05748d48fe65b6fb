outputs: [5, null, 1, 7, null, 0, 4, 2]
