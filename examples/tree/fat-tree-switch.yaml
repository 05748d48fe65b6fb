columns: 10
rows: 3
sources: [0, 1, 2, 6, 8, 9]
ready: [3, 4, 5, 6, 7]
