# Tries every sequence of accesses: the register needs 5 places, and a request waits 8 steps at most.
queues: 3
groupBanks: 3
search: true
