population: [3, 2, 2]
