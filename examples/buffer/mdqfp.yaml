# A delay of 300 slots cuts each queue from 100 bytes to 66.
queues: 1000
blockBytes: 10
lookaheadSlots: 300
pattern: shrinking-set
slots: 25000
