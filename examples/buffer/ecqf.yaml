# Eight bytes serve four queues. The refills are for queues 0, 1 and 0.
queues: 4
blockBytes: 3
requests: [0, 1, 2, 3, 0, 1, 0, 2, 1, 0, 0, 0, 3, 3, 1]
slots: 15
