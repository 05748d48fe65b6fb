# A rack has lost a card and switch 1 has died. The mirrors stand where they were.
population: [3, 2, 2]
deadSwitches: [1]
mirrors: [[0, 1, 2], [1, 2, 0], [2, 0, 1], [0, 1, 2], [1, 2, 0]]
