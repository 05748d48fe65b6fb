# A 40 Gb/s line card: 128 queues and blocks of 8 cells.
queues: 128
blockCells: 8
pattern: round-robin
