rows: 1
outputs: [3, 2, 0, 1]
