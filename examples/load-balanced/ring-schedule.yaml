population: [3, 3, 2, 2]
