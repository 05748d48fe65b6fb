# P1 takes the fluid tail to within Q-1 bytes of its bound, Q(k+1)/2 = 15 blocks.
queues: 6
drams: 4
blockBytes: 64
model: fluid
pattern: P1
