# A partly read block of every flow, and then one flow alone, fill the head: Q(k+1) = 30 blocks.
queues: 6
drams: 4
blockBytes: 64
pattern: partly-read
