leaves: 8
pairs: [[0, 1], [2, 7], [4, 6]]
