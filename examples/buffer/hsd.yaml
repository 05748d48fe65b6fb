# 65-byte packets share 64-byte blocks with no padding.
queues: 8
blockBytes: 64
head: ecqf
pattern: 65-byte
