# No bound on the wait is known, so measure it. Here one DRAM is spare.
queues: 16
drams: 5
accessSlots: 4
pattern: random
slots: 20000
