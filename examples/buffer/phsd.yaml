# Every flow asks DRAM 0 at once, so the last request waits Q(k-1) = 48 slots.
queues: 16
drams: 4
pattern: round-robin
