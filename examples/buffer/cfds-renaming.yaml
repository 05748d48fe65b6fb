# One queue fills all four groups of banks, under four names, and is read back. In cfds it would get a quarter.
queues: 8
fullBlockCells: 8
blockCells: 2
banks: 16
dramBlocks: 1024
pattern: one-queue
