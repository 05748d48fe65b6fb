# Two queues share five blocks, and each keeps one in reserve, so the fourth write is refused.
queues: 2
blocks: 5
operations: [{ write: 0 }, { write: 1 }, { write: 0 }, { write: 1 }, { read: 0 }, { write: 1 }, { read: 1 }]
