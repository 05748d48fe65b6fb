outputs: [1, 2, 4, 7, null, null, null, null]
