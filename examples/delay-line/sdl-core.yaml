# Five cells that reverse eight slots. A cell is on cross in every slot not listed.
loops: [1, 2, 4, 2, 1]
barSlots: [[], [], [7, 8, 9, 10], [9, 10, 13, 14], [10, 12, 14, 16]]
arrivalSlots: [0, 1, 2, 3, 4, 5, 6, 7]
