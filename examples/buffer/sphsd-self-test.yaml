# The 256-bit build: fill it, run it, then stop the generator and let it drain.
queues: 64
drams: 4
wordBytes: 32
steps:
  - { write: { lengthSeed: 2012, flowSeed: 7, generates: true }, clocks: 500 }
  - { write: { schedules: true }, clocks: 10000 }
  - { write: { generates: false, takes: backlog }, clocks: 5000 }
