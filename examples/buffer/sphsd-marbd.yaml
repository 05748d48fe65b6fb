# Reading late, the head peaks at 19 blocks, where sphsd-mirbd needs 30.
queues: 6
drams: 4
blockBytes: 64
pattern: P1
