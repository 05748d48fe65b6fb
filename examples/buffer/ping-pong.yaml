# Arrivals are refused while almost half the DRAM is free: see strandedBlocks.
queues: 4
blockBytes: 4
dramBlocks: 1024
pattern: one-half
