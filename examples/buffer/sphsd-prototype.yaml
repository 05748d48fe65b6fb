# The 256-bit build, under its own tester.
queues: 64
drams: 4
wordBytes: 32
pattern: tester-cell
slots: 20000
