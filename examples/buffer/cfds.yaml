# The same card as in rads.yaml, with 256 banks and blocks of 2 cells.
queues: 128
fullBlockCells: 8
blockCells: 2
banks: 256
pattern: one-group
