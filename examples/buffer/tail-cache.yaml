# Every queue gets all but one byte of a block, then one more: the peak is Q(b-1)+1.
queues: 4
blockBytes: 3
pattern: fill-all
