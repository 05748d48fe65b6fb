outputs: [2, null, 0, 1]
